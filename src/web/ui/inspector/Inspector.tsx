// The inspector panel: a live view of the TCA, and a trace of what passes between the device and the controller.

import { useEffect, useLayoutEffect, useRef, useState, type JSX } from 'react';
import {
  describeConfigurationTable,
  describeTca,
  TRACE_LAYERS,
  TRACE_HEADING,
  type TraceLayer,
  type TraceLine,
} from '../../../client/port/trace/describe.ts';
import type { ErrorLog } from '../../../protocol/tunnel/control.ts';
import { fileName } from '../../../client/workspace/fileName.ts';
import { saveFile, TEXT_TYPE, blobUrlFor } from '../files.ts';
import { useTerminal } from '../store.ts';
import { ConfirmButton } from '../ConfirmButton.tsx';
import { ToolButton } from '../ToolButton.tsx';
import { useTrace } from './useTrace.ts';

const SHOWN_LINES = 400;

function describeErrors({ temporary, permanent, programChecks, machineChecks, counters, lastCode }: ErrorLog): string {
  const kinds = `${programChecks} program checks, ${temporary} temporary and ${permanent} permanent device errors, ${machineChecks} machine checks`;
  return `${kinds}. RAS counters ${counters.join(' ')}.${lastCode === undefined ? '' : ` Last code ${lastCode}.`}`;
}

/** The list scrolls to each new line, unless the reader has scrolled away from the end. */
function Lines({ lines }: { readonly lines: readonly TraceLine[] }): JSX.Element {
  const box = useRef<HTMLPreElement>(null);
  const follows = useRef(true);
  useLayoutEffect(() => {
    if (follows.current) box.current?.scrollTo({ top: box.current.scrollHeight });
  }, [lines]);
  return (
    <pre
      className="trace"
      role="log"
      aria-live="off"
      aria-label="Trace"
      ref={box}
      onScroll={({ currentTarget: { scrollTop, scrollHeight, clientHeight } }) =>
        (follows.current = scrollTop + clientHeight > scrollHeight - 20)
      }
    >
      {lines.map(({ layer, text }, at) => (
        <div key={at} data-layer={layer}>
          {text}
        </div>
      ))}
    </pre>
  );
}

export function Inspector(): JSX.Element {
  const workspace = useTerminal((state) => state.workspace);
  const statistics = useTerminal(({ view }) => view?.statistics);
  const [{ tca, table, lines }, clear] = useTrace();
  const [layers, setLayers] = useState<readonly TraceLayer[]>(['TCA', 'SNA', 'line', 'data']);
  const lastError = lines.findLast(({ layer, text }) => layer === 'TCA' && /AEER|FCSE|Disconnect/.test(text));
  useEffect(() => void workspace?.port.sendTestRequest('statistics'), [workspace, lastError]);

  const fields = tca ? describeTca(tca) : [];
  const errors = [table && describeConfigurationTable(table), statistics && describeErrors(statistics.errors)]
    .join(' ')
    .trim();
  const toggle = (layer: TraceLayer): void =>
    setLayers(TRACE_LAYERS.filter((one) => layers.includes(one) !== (one === layer)));
  const saveTrace = (): void => {
    const state = [
      ...fields.map((field) => field.join(' ')),
      errors,
      ...(statistics?.dump ? [`Dump ${statistics.dump}`] : []),
    ];
    const text = [TRACE_HEADING, ...lines.map((line) => line.text), '', ...state, ''].join('\n');
    saveFile(blobUrlFor(text, TEXT_TYPE), fileName('dft3270 trace', Date.now(), 'txt'));
  };

  return (
    <>
      <dl className="tca" aria-label="Terminal control area">
        {fields.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <div className="row">
        {TRACE_LAYERS.map((layer) => (
          <ToolButton key={layer} aria-pressed={layers.includes(layer)} onClick={() => toggle(layer)}>
            {layer}
          </ToolButton>
        ))}
        <span className="gap" />
        <ToolButton onClick={clear}>Clear</ToolButton>
        <ToolButton onClick={saveTrace}>Save the trace</ToolButton>
      </div>
      <Lines lines={lines.filter(({ layer }) => layers.includes(layer)).slice(-SHOWN_LINES)} />
      <div className="row">
        <p className="gap" data-tone="quiet">
          {errors} {statistics?.dump && 'The saved trace has the dump.'}
        </p>
        <ConfirmButton
          label="Diagnostic reset"
          warning="End all sessions and dump"
          onConfirm={() => void workspace?.port.sendTestRequest('dump')}
        />
      </div>
    </>
  );
}
