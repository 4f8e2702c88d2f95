import type { Point } from '@dagrejs/dagre';
import { curveBasis, line as lineThrough } from 'd3-shape';
import { useMemo, useState, type KeyboardEvent, type ReactNode, type SVGProps } from 'react';
import { host, spotOf } from '../host';
import { strike } from '../logic/edits';
import { layOutGraph, type GraphInput, type GraphLayout, type Labelled } from '../logic/graph-layout';
import { movesIn, type Arrow, type Machine, type State } from '../logic/machine';
import { linking, useView, useWidth } from './context';
import { Words } from './parts';
import { Label, Mark } from './svg';

const pathThrough = lineThrough<Point>(
  ({ x }) => x,
  ({ y }) => y,
).curve(curveBasis);

interface Picking {
  readonly picked: string | undefined;
  readonly onPick: (key: string | undefined) => void;
}

export function Graph({
  machine,
  arrows,
  ...picking
}: Picking & { machine: Machine; arrows: readonly Arrow[] }): ReactNode {
  const [ref, room] = useWidth();
  const [fitted, setFitted] = useState(true);
  const input: GraphInput = {
    states: machine.states
      .filter(({ line }) => line.verdict !== 'tolerated' || machine.steps.some(({ to }) => to === line.name))
      .map((state) => ({ name: state.line.name, note: noteOf(state) })),
    arrows: arrows.map(({ key, source, to, actors }) => ({ key, source, to, actors })),
  };
  // Most changes leave the drawing as it is.
  const shape = JSON.stringify(input);
  const layout = useMemo(() => (room > 0 ? layOutGraph(input, room) : undefined), [shape, room]);
  const fit = layout ? Math.min(1, room / layout.width) : 1;
  const scale = fitted ? fit : 1;
  return (
    <>
      <div ref={ref} className="graph">
        {layout && (
          <svg
            role="group"
            aria-label="Transitions. Enter shows the code, Delete strikes a move out."
            width={Math.floor(layout.width * scale)}
            height={Math.ceil(layout.height * scale)}
            viewBox={`0 0 ${layout.width} ${layout.height}`}
          >
            <marker
              id="tip"
              viewBox="0 0 8 8"
              refX={7.5}
              refY={4}
              markerWidth={8}
              markerHeight={8}
              markerUnits="userSpaceOnUse"
              orient="auto"
            >
              <path d="M0 .5 8 4 0 7.5z" />
            </marker>
            {arrows.map((arrow) => (
              <ArrowLine key={arrow.key} arrow={arrow} layout={layout} picked={picking.picked} />
            ))}
            {machine.states.map((state) => {
              const box = layout.states.get(state.line.name);
              return box && <StateBox key={state.line.key} state={state} box={box} {...picking} />;
            })}
            {arrows.map((arrow) => {
              const box = layout.arrows.get(arrow.key);
              return box && <ArrowLabel key={arrow.key} arrow={arrow} box={box} {...picking} />;
            })}
          </svg>
        )}
      </div>
      {layout && layout.numbered.length > 0 && (
        <ol className="functions" aria-label="The functions, by their numbers in the graph">
          {layout.numbered.map((name, index) => (
            <li key={name}>
              <span className="number">{index + 1}</span>
              <code>
                <Words name={name} />
              </code>
            </li>
          ))}
        </ol>
      )}
      {fit < 0.8 && (
        <button className="link" onClick={() => setFitted(!fitted)}>
          {fitted ? 'Show at full size' : 'Fit to the width'}
        </button>
      )}
    </>
  );
}

/** Says nothing of the tick, which would change the box's size and so move the whole drawing. */
function noteOf({ line: { verdict }, deadEnd }: State): string {
  return [(verdict === 'leak' || verdict === 'tolerated') && verdict, deadEnd && 'dead end']
    .filter(Boolean)
    .join(' · ');
}

function isStruck({ steps }: Arrow): boolean {
  return steps.every(({ struck }) => struck);
}

function pickable(key: string, { picked, onPick }: Picking, onDelete?: () => void): SVGProps<SVGRectElement> {
  const pick = (): void => onPick(picked === key ? undefined : key);
  const onKeyDown = (event: KeyboardEvent): void => {
    const handle = ['Enter', ' '].includes(event.key)
      ? pick
      : ['Delete', 'Backspace'].includes(event.key) && onDelete;
    if (!handle) return;
    event.preventDefault();
    event.stopPropagation();
    handle();
  };
  return { role: 'button', tabIndex: 0, 'aria-pressed': picked === key, onClick: pick, onKeyDown };
}

function StateBox({ state, box, ...picking }: Picking & { state: State; box: Labelled }): ReactNode {
  const view = useView();
  const { line } = state;
  const note = noteOf(state);
  const middle = (box.height - (note ? 12 : 0)) / 2;
  return (
    <g
      className="state"
      data-verdict={line.verdict}
      data-struck={!line.ticked || undefined}
      transform={`translate(${box.x} ${box.y})`}
      {...linking(view, line)}
    >
      <rect
        width={box.width}
        height={box.height}
        rx={6}
        aria-label={[line.name, !line.ticked && 'unticked', note].filter(Boolean).join(', ')}
        {...pickable(line.name, picking)}
      />
      <Mark verdict={line.verdict} x={13} y={middle} size={9} />
      <Label lines={box.label} x={box.width / 2 + 7} y={middle} />
      {note && <Label className="note" lines={[note]} x={box.width / 2} y={box.height - 11} />}
    </g>
  );
}

function ArrowLine({
  arrow,
  layout,
  picked,
}: {
  arrow: Arrow;
  layout: GraphLayout;
  picked?: string;
}): ReactNode {
  const { matrix } = useView();
  const { points = [], origin } = layout.arrows.get(arrow.key) ?? {};
  const leaks = matrix.lines.some(({ name, verdict }) => name === arrow.to && verdict === 'leak');
  const isPicked = picked === arrow.key || (arrow.source.kind === 'state' && picked === arrow.source.name);
  return (
    <g
      className="arrow"
      data-leak={leaks || undefined}
      data-struck={isStruck(arrow) || undefined}
      data-picked={isPicked || undefined}
    >
      <path d={pathThrough(points) ?? undefined} markerEnd="url(#tip)" />
      {origin && <rect className={arrow.source.kind} {...origin} rx={origin.height / 2} />}
      {origin && arrow.source.kind === 'any' && (
        <Label
          className="note"
          lines={['any state']}
          x={origin.x + origin.width / 2}
          y={origin.y + origin.height / 2}
        />
      )}
    </g>
  );
}

function ArrowLabel({ arrow, box, ...picking }: Picking & { arrow: Arrow; box: Labelled }): ReactNode {
  const { edit } = useView();
  const { source, to, actors, steps } = arrow;
  const struck = isStruck(arrow);
  const from = source.kind === 'state' ? source.name : source.kind === 'any' ? 'any state' : 'the start';
  const spots = steps.flatMap(({ transitions }) => transitions.map(({ place }) => spotOf(place)));
  return (
    <g
      className="event"
      data-struck={struck || undefined}
      transform={`translate(${box.x} ${box.y})`}
      onPointerEnter={() => host.send({ type: 'highlight', spots })}
      onPointerLeave={() => host.send({ type: 'highlight', spots: [] })}
    >
      <title>{actors.join('\n')}</title>
      <rect
        width={box.width}
        height={box.height}
        rx={10}
        aria-label={`${actors.join(', ')}: from ${from} to ${to}${struck ? ', struck out' : ''}`}
        {...pickable(arrow.key, picking, () => edit(strike(movesIn(steps), !struck)))}
      />
      <Label lines={box.label} x={box.width / 2} y={box.height / 2} />
    </g>
  );
}
