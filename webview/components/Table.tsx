import { useMemo, useState, type CSSProperties, type ReactNode } from 'react';
import { EMPTY_DRAFT } from '../../src/extension/shared/draft';
import { counted } from '../../src/extension/shared/words';
import { host } from '../host';
import { merge, nest, split, type Edit } from '../logic/edits';
import { markdownOf } from '../logic/markdown';
import type { Verdict } from '../logic/matrix';
import { tableRows, type TableRow } from '../logic/table';
import { fitColumns } from '../logic/values';
import { Dropdown, TextField } from '../toolkit';
import { useView, useWidth } from './context';
import { Action, Banner, Section } from './parts';
import { TableRowView } from './TableRow';
import { useGrid, type Grid } from './use-grid';

/** The twistie, the checkbox and the margins. */
const GUTTER = 50;

export function Table({
  verdict,
  onClearVerdict,
}: {
  verdict?: Verdict;
  onClearVerdict: () => void;
}): ReactNode {
  const view = useView();
  const { matrix } = view;
  const { space } = matrix;
  const [filter, setFilter] = useState('');
  const [sort, setSort] = useState('verdict');
  const [listed, setListed] = useState<ReadonlyMap<string, number>>(new Map());
  const [notice, setNotice] = useState<string>();
  const rows = useMemo(
    () => tableRows(matrix, { filter, verdict, sort, listed }),
    [matrix, filter, verdict, sort, listed],
  );
  const edit = (change: Edit, remark?: string): void => setNotice(view.edit(change) ?? remark);
  const grid = useGrid(rows, { edit, listed, setListed });

  const chosen = grid.selected.flatMap((entry) => (entry.kind === 'line' ? [entry] : []));
  const names = chosen.filter(({ ticked }) => ticked).map(({ name }) => name);
  const whole = chosen.length === 1 ? chosen.find(({ count }) => count > 1n) : undefined;
  const mergeChosen = (): void => {
    const cubes = chosen.map(({ when }) => when);
    const hull = space.hull(cubes);
    const extra = space.count([hull]) - space.count(cubes);
    const remark = `A variant takes any mix of its values, so this one also covers ${counted(extra, 'other row')}.`;
    edit(merge(cubes), extra > 0n ? remark : undefined);
    grid.controls.select(`line ${space.key(hull)}`);
  };
  const copy = (): void =>
    host.send({ type: 'copy', what: 'the matrix as Markdown', text: markdownOf(matrix) });
  const actions = (
    <>
      <Action
        icon="combine"
        label="Merge the selected rows"
        disabled={chosen.length < 2}
        onClick={mergeChosen}
      />
      <Action
        icon="split-vertical"
        label="Split the selected variant"
        disabled={!whole}
        onClick={() => whole && edit(split(whole.name))}
      />
      <Action
        icon="list-tree"
        label="Nest the selected variants as sub-states"
        disabled={names.length < 2}
        onClick={() => edit(nest(names))}
      />
      <Action icon="discard" label="Reset to the suggestion" onClick={() => edit(() => EMPTY_DRAFT)} />
      <Action icon="markdown" label="Copy as Markdown" onClick={copy} />
    </>
  );
  const sorts: [string, string][] = [
    ['verdict', 'By verdict'],
    ['name', 'By name'],
    ['rows', 'By size'],
    ...space.axes.map(({ field }): [string, string] => [`field:${field}`, `By ${field}`]),
  ];
  const showAll = (): void => {
    setFilter('');
    onClearVerdict();
  };

  return (
    <Section title="Rows" actions={actions}>
      <div className="toolbar">
        <TextField
          label="Filter the rows"
          placeholder="Filter"
          title="A name, field, !field or field=value"
          value={filter}
          onInput={setFilter}
        />
        <Dropdown label="Sort the rows" value={sort} options={sorts} onChange={setSort} />
      </div>
      {notice && <Banner tone="info">{notice}</Banner>}
      {rows.length > 0 ? (
        <Rows grid={grid} />
      ) : (
        <p className="hint">
          No row matches.{' '}
          <button className="link" onClick={showAll}>
            Show all
          </button>
        </p>
      )}
    </Section>
  );
}

function Rows({ grid }: { grid: Grid }): ReactNode {
  const { matrix, draft, linked, link } = useView();
  const { space, lines, rules, analysis } = matrix;
  const [ref, width] = useWidth();
  const names = lines.map(({ name }) => name);
  const { layout, columns } = fitColumns(space.axes, names, width - GUTTER);
  const tracks = columns.map((column) =>
    layout === 'inline' ? `${column + 6}px` : `minmax(${column}px, ${column}fr)`,
  );
  const style: CSSProperties & Record<'--values', string> = { '--values': tracks.join(' ') };
  const parentOf = (row: TableRow): string | undefined => {
    const name = row.kind === 'entry' && row.entry.kind === 'line' ? row.entry.name : '';
    return draft.shape.nest?.find(({ variants }) => variants.includes(name))?.name;
  };
  return (
    <div
      ref={ref}
      className="table"
      role="treegrid"
      aria-label={`The states of ${analysis.name}. Space ticks, Enter opens, F2 renames.`}
      aria-multiselectable
      data-layout={layout}
      style={style}
      onKeyDown={grid.onKeyDown}
    >
      {layout !== 'chips' && (
        <div className="row head" role="row">
          <span className="name" role="columnheader">
            State
          </span>
          {space.axes.map(({ field }) => (
            <span key={field} className="value" role="columnheader">
              {field}
            </span>
          ))}
        </div>
      )}
      {grid.rows.map((row) => (
        <TableRowView
          key={row.key}
          row={row}
          axes={space.axes}
          layout={layout}
          rule={rules.find(({ key }) => key === row.rule)}
          parent={parentOf(row)}
          active={grid.active === row.key}
          open={grid.isOpen(row)}
          selected={grid.isSelected(row)}
          renaming={grid.renaming === row.key}
          linked={linked === (row.rule ?? row.key)}
          controls={grid.controls}
          link={link}
        />
      ))}
    </div>
  );
}
