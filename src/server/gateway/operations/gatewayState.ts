// Summarises the gateway's coax ports, for the admin page and the metrics.

import { version } from '../../../../package.json';
import { formatHostAddress } from '../../hosts/address.ts';
import type { GatewayPort, PortServices } from '../ports/GatewayPort.ts';
import type { PortRegistry } from '../ports/PortRegistry.ts';
import { limitKeyOf } from './Telemetry.ts';
import type { GatewayState, PortState, ProcessState, Totals } from '../../../protocol/admin/state.ts';

const SHOWN_PORTS = 100;
/** A device may send a host name of any length, so the admin page gets only its start. */
const MAX_HOST_NAME_LENGTH = 40;

/** Counts the connected terminals of each host, by the host's name in lower case. */
function terminalsOf(ports: readonly GatewayPort[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { host, state } of ports.flatMap(({ controller }) => controller.terminals)) {
    if (state === 'connected') counts.set(host.toLowerCase(), (counts.get(host.toLowerCase()) ?? 0) + 1);
  }
  return counts;
}

function matches({ id, requester, controller }: GatewayPort, text: string): boolean {
  const texts = [
    id,
    requester.client,
    requester.user?.name,
    ...controller.terminals.flatMap(({ host, luName }) => [host, luName]),
  ];
  return texts.some((candidate) => candidate?.toLowerCase().includes(text));
}

const portStateOf = ({ state }: GatewayPort): PortState => ({
  ...state,
  terminals: state.terminals.map((terminal) => ({ ...terminal, host: terminal.host.slice(0, MAX_HOST_NAME_LENGTH) })),
});

export function processState(ports: PortRegistry, { settings, hostHealth }: PortServices, find: string): ProcessState {
  const { all } = ports;
  const text = find.trim().toLowerCase();
  const terminals = terminalsOf(all);
  const found = text ? all.filter((port) => matches(port, text)) : all;
  return {
    name: settings.name,
    pid: process.pid,
    version,
    started: performance.timeOrigin,
    phase: ports.isDraining ? 'draining' : ports.isReplaced ? 'replaced' : 'ready',
    totals: {
      ports: all.length,
      held: all.filter(({ link }) => link.isHeld).length,
      terminals: [...terminals.values()].reduce((sum, count) => sum + count, 0),
      users: new Set(all.map(({ requester }) => limitKeyOf(requester))).size,
      memoryBytes: process.memoryUsage.rss(),
    },
    hosts: settings.hosts.map(({ offer: { name } }) => ({
      name,
      terminals: terminals.get(name.toLowerCase()) ?? 0,
      health: hostHealth.of(name),
    })),
    found: found.length,
    ports: found.slice(-SHOWN_PORTS).map((port) => ({ ...portStateOf(port), gateway: settings.name })),
  };
}

/** `processes` starts with this process. The totals also count those of this gateway that an upgrade has replaced. */
export function gatewayState(
  processes: readonly ProcessState[],
  { settings, telemetry, printers, responseTimes, group, lines }: PortServices,
): Omit<GatewayState, 'user' | 'canReload'> {
  const [own] = processes;
  const family = processes.filter(({ name }) => name === own.name);
  const sum = (read: (process: ProcessState) => number): number => family.reduce((all, one) => all + read(one), 0);
  const total = (key: keyof Totals): number => sum(({ totals }) => totals[key]);
  const oldestFirst = processes.flatMap(({ ports }) => ports).sort((a, b) => a.opened - b.opened);
  return {
    name: settings.name,
    gateways: settings.gateways,
    started: own.started,
    isDraining: own.phase === 'draining',
    totals: {
      ports: total('ports'),
      held: total('held'),
      terminals: total('terminals'),
      users: total('users'),
      memoryBytes: total('memoryBytes'),
    },
    processes: processes.map(({ found: _found, ports: _ports, ...summary }) => summary),
    isStoreAvailable: settings.sharedState && group.state.isAvailable,
    message: group.records.message,
    found: processes.reduce((sum, { found }) => sum + found, 0),
    ports: oldestFirst.slice(-SHOWN_PORTS).reverse(),
    hosts: settings.hosts.map(({ offer: { name }, target }) => ({
      name,
      address: formatHostAddress(target),
      terminals: sum(({ hosts }) => hosts.find((host) => host.name === name)?.terminals ?? 0),
      times: responseTimes.timesOf(name),
      line: lines.stateOf(name),
    })),
    printers: printers.states,
    errors: telemetry.alerts.counts,
    alerts: telemetry.alerts.newestFirst,
  };
}

export function addGauges(ports: PortRegistry, services: PortServices): void {
  const { metrics } = services.telemetry;
  metrics.watch('ports', 'Ports, with a link or held', ['state'], () => {
    const held = ports.all.filter(({ link }) => link.isHeld).length;
    return [
      [{ state: 'linked' }, ports.all.length - held],
      [{ state: 'held' }, held],
    ];
  });
  metrics.watch('terminals', 'Terminals that are connected to a host', ['host'], () => {
    const terminals = terminalsOf(ports.all);
    return services.settings.hosts.map(({ offer: { name } }) => [
      { host: name },
      terminals.get(name.toLowerCase()) ?? 0,
    ]);
  });
  metrics.watch('queued_bytes', 'What waits for devices', [], () => [
    [{}, ports.all.reduce((sum, port) => sum + port.queuedBytes, 0)],
  ]);
  metrics.watch('store_up', '1 while the shared store can be reached', [], () =>
    services.settings.sharedState ? [[{}, Number(services.group.state.isAvailable)]] : [],
  );
  metrics.watch('draining', '1 once the gateway takes no new ports', [], () => [[{}, Number(ports.isDraining)]]);
}
