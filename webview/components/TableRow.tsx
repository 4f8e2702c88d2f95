import { memo, type FocusEvent, type MouseEvent, type ReactNode } from 'react';
import { counted, digits } from '../../src/extension/shared/words';
import { PRESENT, TRUE, type Axis } from '../../src/model/axis';
import { ruleCount } from '../logic/markdown';
import { reasonOf, type Entry, type MatrixLine, type MatrixRule } from '../logic/matrix';
import type { TableRow } from '../logic/table';
import { valuesOf, type TableLayout, type Value } from '../logic/values';
import { Checkbox } from '../toolkit';
import { linking, type View } from './context';
import { Conflicts, Why } from './Evidence';
import { Icon, PlaceLink, Sentence, VerdictIcon, Words } from './parts';
import { RenameBox } from './RenameBox';
import type { RowControls } from './use-grid';

interface Props {
  readonly row: TableRow;
  readonly axes: readonly Axis[];
  readonly layout: TableLayout;
  /** The rule that lists this row. */
  readonly rule: MatrixRule | undefined;
  /** The state of which this row is a sub-state. */
  readonly parent: string | undefined;
  readonly active: boolean;
  /** Undefined for a row that has nothing to open. */
  readonly open: boolean | undefined;
  readonly selected: boolean;
  readonly renaming: boolean;
  readonly linked: boolean;
  readonly controls: RowControls;
  readonly link: View['link'];
}

/** It reads no context, so a tick or a hover draws only the rows that it changes. */
export const TableRowView = memo(Row);

function Row(props: Props): ReactNode {
  const { row, axes, layout, rule, active, open, selected, linked, controls, link } = props;
  const common = {
    className: 'row',
    role: 'row',
    tabIndex: active ? 0 : -1,
    'aria-level': row.rule ? 2 : 1,
    'aria-selected': selected,
    onClick: (event: MouseEvent) => controls.click(row, event),
  };
  if (row.kind === 'more') {
    return (
      <div {...common}>
        <span className="detail link" role="gridcell">
          Show more ({digits(row.left)} left)
        </span>
      </div>
    );
  }

  const { entry } = row;
  // A rule's row is drawn as a part of the rule everywhere else.
  const lit = rule ?? entry;
  const label = entry.kind === 'line' ? entry.name : entry.text.replaceAll('`', '');
  return (
    <div
      {...common}
      {...linking({ linked: linked ? lit.key : undefined, link }, lit)}
      aria-expanded={open}
      data-kind={row.rule ? 'listed' : entry.kind}
      data-verdict={entry.verdict}
      data-name={label}
      onFocus={(event: FocusEvent) => event.target.matches(':focus-visible') && link(lit)}
      onBlur={() => link(undefined)}
    >
      <span className="gutter" role="gridcell">
        <Icon name={open === undefined ? 'blank' : open ? 'chevron-down' : 'chevron-right'} />
        <Checkbox
          inRow
          label={label}
          checked={entry.kind === 'line' && entry.ticked}
          onToggle={(event) => controls.clickBox(row, event)}
        />
      </span>
      {entry.kind === 'rule' ? (
        <span className="name rule" role="gridcell">
          <VerdictIcon verdict="impossible" />
          <span>
            <Sentence text={entry.text} />
            <span className="muted">
              : <span className="count">{ruleCount(entry)}</span>
            </span>
          </span>
        </span>
      ) : (
        <>
          <Name {...props} line={entry} />
          <Values line={entry} axes={axes} layout={layout} />
        </>
      )}
      <Detail entry={entry} open={open === true} active={active} />
    </div>
  );
}

function Name({ line, rule, parent, renaming, controls }: Props & { line: MatrixLine }): ReactNode {
  const listed = rule !== undefined;
  const startRenaming = (event: MouseEvent): void => {
    event.stopPropagation();
    controls.select(line.key);
    if (!listed) controls.setRenaming(line.key);
  };
  return (
    <span className="name" role="gridcell">
      <VerdictIcon verdict={line.verdict} />
      {renaming ? (
        <RenameBox name={line.name} onDone={(refocus) => controls.setRenaming(undefined, refocus)} />
      ) : (
        <>
          <span className="variant" onDoubleClick={startRenaming}>
            {parent && <span className="muted">{parent} › </span>}
            <Words name={line.name} />
            {line.count > 1n && <span className="muted count"> {counted(line.count, 'row')}</span>}
          </span>
          {!listed && (
            <button
              className="rename"
              tabIndex={-1}
              aria-label={`Rename ${line.name}`}
              title="Rename (F2)"
              onClick={startRenaming}
            >
              <Icon name="edit" />
            </button>
          )}
        </>
      )}
    </span>
  );
}

function Values({ line, axes, layout }: Pick<Props, 'axes' | 'layout'> & { line: MatrixLine }): ReactNode {
  const values = valuesOf(axes, line.when);
  if (layout !== 'chips') {
    return values.map(({ axis, text, tone }) => (
      <span key={axis.field} className="value" role="gridcell">
        <span data-tone={tone}>{text}</span>
      </span>
    ));
  }
  const shown = values.filter(({ tone }) => tone === 'on');
  const fieldsIn = (wanted: Value['tone']): string[] =>
    values.filter(({ tone }) => tone === wanted).map(({ axis }) => axis.field);
  const [free, off] = [fieldsIn('any'), fieldsIn('off')];
  return (
    <span className="chips" role="gridcell">
      {shown.map(({ axis, text, tone }) => (
        <span key={axis.field} data-tone={tone}>
          <Words
            name={
              axis.kind !== 'tag' && (text === TRUE || text === PRESENT)
                ? axis.field
                : `${axis.field}: ${text}`
            }
          />
        </span>
      ))}
      {free.length > 0 && (
        <span data-tone="any">
          <Words name={`${free.join(', ')}: any`} />
        </span>
      )}
      {off.length > 0 && (
        <span data-tone="off">
          <Words
            name={
              off.length === values.length ? 'all off' : off.length > 1 ? 'the rest off' : `${off[0]}: off`
            }
          />
        </span>
      )}
    </span>
  );
}

function Detail({ entry, open, active }: { entry: Entry; open: boolean; active: boolean }): ReactNode {
  const reason = entry.kind === 'line' ? reasonOf(entry) : undefined;
  if (!reason?.text && entry.conflicts.length === 0) return null;
  const showsWhy = open && entry.kind === 'line';
  return (
    <div className="detail" role="gridcell">
      {entry.conflicts.length > 0 && <Conflicts conflicts={entry.conflicts} tabbable={active} />}
      {showsWhy && <Why line={entry} tabbable={active} />}
      {!showsWhy && reason && entry.conflicts.length === 0 && (
        <p className="reason">
          {(entry.verdict === 'leak' || entry.verdict === 'tolerated') && (
            <span className="badge">{entry.verdict}</span>
          )}
          <Sentence text={reason.text} />{' '}
          {reason.place && <PlaceLink place={reason.place} tabbable={active} />}
        </p>
      )}
    </div>
  );
}
