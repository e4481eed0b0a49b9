// <dft-terminal>. Its attributes say what to connect to, and it connects again when they change.

import type { Session } from '../session/Session.ts';
import { coaxUrl } from '../session/webSocketWire.ts';
import { mount } from '../ui/mount.tsx';
import { createTerminalStore } from '../ui/store.ts';
import { DeviceWorker } from '../worker/DeviceWorker.ts';
import type { Target } from '../worker/Slot.ts';
import { readTarget, TARGET_ATTRIBUTES, writeTarget } from './attributes.ts';

const TAG = 'dft-terminal';

/** The folder that this script came from. */
const HOME = import.meta.url.replace(/[^/]*(?:[?#].*)?$/, '');

/** The names under which the page's elements keep their checkpoints. */
const namesInUse = new Set<string>();

class TerminalElement extends HTMLElement {
  static readonly observedAttributes = [...TARGET_ATTRIBUTES, 'gateway'];

  /** The first terminal's. A call made while the element is not in a page waits until it is. */
  readonly session: Session = {
    text: () => this.#call('text', []),
    fields: () => this.#call('fields', []),
    type: (...args) => this.#call('type', args),
    press: (...args) => this.#call('press', args),
    fill: (...args) => this.#call('fill', args),
    swipe: (...args) => this.#call('swipe', args),
    waitForText: (...args) => this.#call('waitForText', args),
  };

  readonly #shadow = this.attachShadow({ mode: 'open' });
  readonly #store = createTerminalStore({
    element: this,
    service: () => this.#worker?.service,
    connectFirst: (target) => this.#connect(target),
  });
  #unmount: (() => void) | undefined;
  #worker: DeviceWorker | undefined;
  #name = '';
  /** The gateway that the worker was started for, and the target that it was last given, as JSON. */
  #applied: { gateway?: string; target?: string } = {};
  #calls: ((worker: DeviceWorker) => void)[] = [];

  connectedCallback(): void {
    this.#updateSoon();
  }

  disconnectedCallback(): void {
    this.#updateSoon();
  }

  attributeChangedCallback(): void {
    this.#updateSoon();
  }

  override focus(): void {
    this.#store.setState({ focus: { on: 'screen' } });
  }

  /** Later, so that changes made together count as one, and moving the element does not end its session. */
  #updateSoon(): void {
    queueMicrotask(() => (this.isConnected ? this.#update() : this.#remove()));
  }

  #update(): void {
    this.#unmount ??= mount(this.#shadow, this.#store);
    const [gateway, target] = [this.getAttribute('gateway') || HOME, readTarget(this)];
    const applied = this.#applied;
    this.#applied = { gateway, target: JSON.stringify(target) };
    if (gateway !== applied.gateway) this.#startWorker(gateway, target);
    else if (this.#applied.target !== applied.target) void this.#worker?.service.connect(0, target);
    const worker = this.#worker;
    if (worker) for (const call of this.#calls.splice(0)) call(worker);
  }

  #startWorker(gateway: string, target: Target): void {
    const failed = (failure: string): void => this.#store.setState({ failure });
    this.#stopWorker();
    try {
      const [{ show, restart }, url] = [this.#store.getState(), coaxUrl(gateway, document.baseURI)];
      this.#worker = new DeviceWorker(url, this.#claimName(), target, { show, failed });
      restart(url);
    } catch (error) {
      failed(`The gateway ${JSON.stringify(gateway)} cannot be used: ${(error as Error).message}`);
    }
  }

  /** An element without an id is known by the order in which the page's elements start. */
  #claimName(): string {
    let number = 0;
    do this.#name = `${location.pathname} ${this.id} ${++number}`;
    while (namesInUse.has(this.#name));
    namesInUse.add(this.#name);
    return this.#name;
  }

  #stopWorker(): void {
    namesInUse.delete(this.#name);
    this.#name = '';
    this.#worker?.close();
    this.#worker = undefined;
    this.#store.getState().restart(undefined);
  }

  #remove(): void {
    if (!this.#unmount) return;
    this.#stopWorker();
    this.#unmount();
    this.#unmount = undefined;
    this.#applied = {};
    this.#store.setState({ focus: undefined });
  }

  #connect(target: Target | undefined): void {
    if (target) writeTarget(this, target);
    this.#applied = this.#store.getState().failure ? {} : { gateway: this.#applied.gateway };
    this.#update();
  }

  #call<Name extends keyof Session>(name: Name, args: unknown[]): ReturnType<Session[Name]> {
    this.#updateSoon();
    return new Promise((resolve) => this.#calls.push((worker) => resolve(worker.call(name, args)))) as ReturnType<
      Session[Name]
    >;
  }
}

if (!customElements.get(TAG)) customElements.define(TAG, TerminalElement);
