// A host's line, if it has one, and its response times: the monitor's five counters, and the last hour.

import type { JSX } from 'react';
import type { HostState, HostTimes } from '../../protocol/admin/state.ts';
import { count, seconds } from './format.ts';

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

function Counters({ boundaries, counters }: HostTimes): JSX.Element {
  return (
    <dl className="counters">
      {counters.map((value, at) => (
        <div key={at}>
          <dt>{at < boundaries.length ? `Up to ${seconds(boundaries[at])}` : 'Longer'}</dt>
          <dd>
            <span className="bar" style={{ width: `${(100 * value) / (sum(counters) || 1)}%` }} />
          </dd>
          <dd>{count(value)}</dd>
        </div>
      ))}
    </dl>
  );
}

function Minutes({
  label,
  values,
  format,
}: {
  label: string;
  values: readonly number[];
  format(value: number): string;
}): JSX.Element {
  const highest = Math.max(...values);
  return (
    <figure>
      <figcaption>
        {label} <span>highest {format(highest)}</span>
      </figcaption>
      <svg viewBox={`0 0 ${values.length} 1`} preserveAspectRatio="none" aria-hidden>
        {values.map((value, at) => (
          <rect key={at} x={at + 0.1} width={0.8} y={1 - value / (highest || 1)} height={value / (highest || 1)}>
            <title>{`${format(value)}, ${values.length - 1 - at} min ago`}</title>
          </rect>
        ))}
      </svg>
    </figure>
  );
}

export function HostCard({ name, address, terminals, times, line }: HostState): JSX.Element {
  const means = times.minutes.map((minute) => minute.total / (minute.count || 1));
  return (
    <article className="host" aria-label={name}>
      <h3>
        {name} <code className="quiet">{address}</code>
        <span>{count(terminals)} connected</span>
      </h3>
      {line && (
        <p data-tone={line.failure ? 'error' : undefined}>
          {line.failure ? `The line is down. ${line.failure}.` : 'The line is up.'} Line errors: {count(line.errors)}.
        </p>
      )}
      {sum(times.counters) === 0 ? (
        <p className="quiet">No transaction has been timed.</p>
      ) : (
        <>
          <Counters {...times} />
          <Minutes label="Mean response time" values={means} format={seconds} />
          <Minutes label="Transactions a minute" values={times.minutes.map((minute) => minute.count)} format={count} />
          <p className="axis">
            <span>An hour ago</span> <span>Now</span>
          </p>
        </>
      )}
    </article>
  );
}
