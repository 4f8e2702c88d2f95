import type { ReactNode } from 'react';
import type { Verdict } from '../logic/matrix';
import { LINE } from '../logic/wrap';

/** A tick, an exclamation mark, a tilde and a slash, in a square of side 10, so that no verdict rests on colour. */
const MARKS = {
  valid: 'M-4.5 0.3 -1.4 3.4 4.5-3.4',
  leak: 'M0-4.6V1M0 4.4v.2',
  tolerated: 'M-4.5 1Q-2.5-3 0 0T4.5-1',
  impossible: 'M-2.6 2.6 2.6-2.6',
} as const;

export function Mark({
  verdict,
  x,
  y,
  size,
}: {
  verdict: Verdict;
  x: number;
  y: number;
  size: number;
}): ReactNode {
  return <path className="mark" d={MARKS[verdict]} transform={`translate(${x} ${y}) scale(${size / 10})`} />;
}

interface LabelProps {
  readonly lines: readonly string[];
  readonly x: number;
  /** The middle of the lines. */
  readonly y: number;
  readonly anchor?: 'start' | 'middle' | 'end';
  readonly lineHeight?: number;
  readonly className?: string;
}

/** Only for the eye: the shape that it stands on has the name for a screen reader. */
export function Label({
  lines,
  x,
  y,
  anchor = 'middle',
  lineHeight = LINE,
  className,
}: LabelProps): ReactNode {
  return (
    <text className={className} textAnchor={anchor} dominantBaseline="central" aria-hidden>
      {lines.map((line, index) => (
        <tspan key={index} x={x} y={y + (index - (lines.length - 1) / 2) * lineHeight}>
          {line}
        </tspan>
      ))}
    </text>
  );
}
