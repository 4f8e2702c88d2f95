import { linkHorizontal } from 'd3-shape';
import { useMemo, type ReactNode } from 'react';
import { counted, digits } from '../../src/extension/shared/words';
import { tick } from '../logic/edits';
import { headline, ruleCount } from '../logic/markdown';
import type { Matrix, Verdict } from '../logic/matrix';
import { pictureOf, type Cell, type Picture, type Pill } from '../logic/picture';
import { valuesOf } from '../logic/values';
import { CHARACTER, SMALL_LINE } from '../logic/wrap';
import { linking, useView, useWidth } from './context';
import { VerdictIcon } from './parts';
import { Label, Mark } from './svg';

const curve = linkHorizontal();

/** Product against sum. All that it shows and does is in the table too, which is the keyboard's way. */
export function ProductPicture(): ReactNode {
  const { matrix, linked } = useView();
  const [ref, width] = useWidth();
  const picture = useMemo(() => (width > 0 ? pictureOf(matrix, width - 2) : undefined), [matrix, width]);
  return (
    <div ref={ref} className="picture">
      {picture && (
        <svg
          width={width}
          height={picture.height + 2}
          viewBox={`-1 -1 ${width} ${picture.height + 2}`}
          role="img"
          aria-label={headline(matrix)}
          data-kind={picture.kind}
          data-linking={linked !== undefined || undefined}
        >
          {picture.cells.filter((cell) => !isTicked(cell)).map(shapeOf)}
          <Margins margins={picture.margins} />
          <Threads threads={picture.threads} edge={picture.edge} />
          {picture.cells.filter(isTicked).map(shapeOf)}
          {picture.pills.map((pill, index) => (
            <PillShape key={index} pill={pill} />
          ))}
        </svg>
      )}
      {picture?.kind === 'blocks' && (
        <p className="hint">Areas follow the counts, with the smallest enlarged.</p>
      )}
    </div>
  );
}

function isTicked({ entry }: Cell): boolean {
  return entry.kind === 'line' && entry.ticked;
}

function shapeOf(cell: Cell): ReactNode {
  return <CellShape key={cell.key} cell={cell} />;
}

function CellShape({ cell }: { cell: Cell }): ReactNode {
  const view = useView();
  const { entry, row, x, y, width, height } = cell;
  const count = digits(entry.count);
  const fitsCount = !row && height > 18 && width > count.length * CHARACTER + 6;
  return (
    <g
      className="cell"
      data-verdict={entry.verdict}
      data-row={row && true}
      transform={`translate(${x} ${y})`}
      onClick={row && (() => view.edit(tick([row], !isTicked(cell))))}
      {...linking(view, entry)}
    >
      <title>{describe(view.matrix, cell)}</title>
      <rect width={width} height={height} rx={Math.min(4, width / 5, height / 5)} />
      {fitsCount && entry.verdict === 'impossible' ? (
        <Label lines={[count]} x={width / 2} y={height / 2} />
      ) : (
        <Mark verdict={entry.verdict} x={width / 2} y={height / 2} size={Math.min(width, height, 26) * 0.5} />
      )}
    </g>
  );
}

function describe({ space }: Matrix, { entry, row }: Cell): string {
  const name = entry.kind === 'line' ? entry.name : entry.text.replaceAll('`', '');
  const detail = row
    ? valuesOf(space.axes, row).map(({ axis, text }) => `${axis.field}: ${text}`)
    : [entry.kind === 'rule' ? ruleCount(entry) : counted(entry.count, 'row')];
  return [`${name} (${entry.verdict})`, ...detail].join('\n');
}

function Margins({ margins: { labels, dots, top } }: Pick<Picture, 'margins'>): ReactNode {
  return (
    <g className="margins" transform={`translate(0 ${top})`}>
      {labels.map((label, index) => (
        <Label key={index} {...label} anchor="end" lineHeight={SMALL_LINE} />
      ))}
      {dots.map(({ on, x, y }, index) => (
        <circle key={index} cx={x} cy={y} r={3} data-on={on || undefined} />
      ))}
    </g>
  );
}

function Threads({ threads, edge }: Pick<Picture, 'threads' | 'edge'>): ReactNode {
  const { linked } = useView();
  return threads.map(({ cell, pill, y }) => (
    <path
      key={cell.key}
      className="thread"
      data-verdict={cell.entry.verdict}
      data-linked={linked === cell.entry.key || undefined}
      d={`M${cell.x + cell.width},${y}H${edge}${curve({ source: [edge, y], target: [pill.x, pill.y + pill.height / 2] })}`}
    />
  ));
}

function PillShape({ pill: { lines, label, x, y, width, height } }: { pill: Pill }): ReactNode {
  const view = useView();
  const verdict = (lines.find((line) => line.verdict === 'leak') ?? lines[0])?.verdict ?? 'valid';
  return (
    <g
      className="pill"
      data-verdict={verdict}
      transform={`translate(${x} ${y})`}
      {...linking(view, lines.length === 1 ? lines[0] : undefined)}
    >
      <rect width={width} height={height} rx={11} />
      <Mark verdict={verdict} x={13} y={height / 2} size={9} />
      <Label lines={label} x={23} y={height / 2} anchor="start" />
    </g>
  );
}

/** The counts, each of which narrows the table to its verdict. */
export function Legend({
  shown,
  onShow,
}: {
  shown?: Verdict;
  onShow: (verdict?: Verdict) => void;
}): ReactNode {
  const { counts } = useView().matrix;
  return (
    <div className="legend" role="group" aria-label="Show one verdict">
      {(['valid', 'leak', 'tolerated', 'impossible'] as const)
        .filter((verdict) => counts[verdict] > 0n || verdict === shown)
        .map((verdict) => (
          <button
            key={verdict}
            aria-pressed={verdict === shown}
            onClick={() => onShow(verdict === shown ? undefined : verdict)}
          >
            <VerdictIcon verdict={verdict} silent />
            {verdict === 'leak' ? counted(counts.leak, 'leak') : `${digits(counts[verdict])} ${verdict}`}
          </button>
        ))}
    </div>
  );
}
