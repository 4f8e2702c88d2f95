import { useLayoutEffect, useRef, useState, type KeyboardEvent } from 'react';
import { tick, type Edit } from '../logic/edits';
import type { Entry } from '../logic/matrix';
import type { TableRow } from '../logic/table';
import { useStable } from './use-stable';

/** How many of a rule's rows one request lists. */
const PAGE = 20;

interface Modifiers {
  readonly shiftKey: boolean;
  readonly ctrlKey?: boolean;
  readonly metaKey?: boolean;
}

interface Options {
  readonly edit: (edit: Edit) => void;
  readonly listed: ReadonlyMap<string, number>;
  readonly setListed: (listed: ReadonlyMap<string, number>) => void;
}

/** What a row can ask of the grid. It is the same object for as long as the grid lives. */
export interface RowControls {
  readonly select: (key: string) => void;
  readonly click: (row: TableRow, modifiers: Modifiers) => void;
  readonly clickBox: (row: TableRow, modifiers: Modifiers) => void;
  /** Starts a renaming, or with no key ends one and returns the focus to its row. */
  readonly setRenaming: (key: string | undefined, refocus?: boolean) => void;
}

export interface Grid {
  readonly rows: readonly TableRow[];
  /** The key of the one row that is in the tab order. */
  readonly active: string | undefined;
  readonly selected: readonly Entry[];
  readonly renaming: string | undefined;
  readonly isSelected: (row: TableRow) => boolean;
  /** Undefined for a row that has nothing to open. */
  readonly isOpen: (row: TableRow) => boolean | undefined;
  readonly controls: RowControls;
  readonly onKeyDown: (event: KeyboardEvent) => void;
}

/** Focus, selection and keys, as in the editor's own trees. */
export function useGrid(rows: readonly TableRow[], { edit, listed, setListed }: Options): Grid {
  const [cursor, setCursor] = useState({ key: '', anchor: '', index: 0 });
  const [selection, setSelection] = useState<readonly string[]>([]);
  const [opened, setOpened] = useState<readonly string[]>([]);
  const [renaming, setRenaming] = useState<string>();
  const wantsFocus = useRef(false);

  const indexOf = (key: string): number => rows.findIndex((row) => row.key === key);
  // Where the active row is gone, as after a split, the one in its place takes over.
  const active = rows[indexOf(cursor.key)] ?? rows[Math.min(cursor.index, rows.length - 1)];
  useLayoutEffect(() => {
    if (wantsFocus.current) document.querySelector<HTMLElement>('.row[tabindex="0"]')?.focus();
    wantsFocus.current = false;
  });

  const entriesOf = (keys: readonly string[]): Entry[] =>
    rows.flatMap((row) => (row.kind === 'entry' && keys.includes(row.key) ? [row.entry] : []));
  const rangeTo = (key: string): string[] => {
    const [to, anchor] = [indexOf(key), indexOf(cursor.anchor)];
    const from = anchor < 0 ? indexOf(active?.key ?? key) : anchor;
    return rows.slice(Math.min(from, to), Math.max(from, to) + 1).map((row) => row.key);
  };
  const toggled = (keys: readonly string[], key: string): string[] =>
    keys.includes(key) ? keys.filter((other) => other !== key) : [...keys, key];

  const moveTo = (key: string, { shiftKey, ctrlKey, metaKey }: Modifiers): void => {
    wantsFocus.current = true;
    const anchor = indexOf(cursor.anchor) < 0 ? (active?.key ?? key) : cursor.anchor;
    setCursor({ key, anchor: shiftKey ? anchor : key, index: indexOf(key) });
    if (shiftKey) setSelection(rangeTo(key));
    else if (!ctrlKey && !metaKey) setSelection([key]);
  };
  const isOpen = (row: TableRow): boolean | undefined => {
    if (row.kind === 'more' || row.rule) return undefined;
    if (row.entry.kind === 'rule') return listed.has(row.key);
    return row.entry.evidence.length + row.entry.leaks.length > 0 ? opened.includes(row.key) : undefined;
  };
  const toggleOpen = (row: TableRow): void => {
    if (row.kind === 'more') setListed(new Map(listed).set(row.rule, (listed.get(row.rule) ?? 0) + PAGE));
    else if (row.entry.kind === 'line') setOpened(toggled(opened, row.key));
    else if (listed.has(row.key)) setListed(new Map([...listed].filter(([key]) => key !== row.key)));
    else setListed(new Map(listed).set(row.key, PAGE));
  };
  const toggleTicks = (row: TableRow, keys: readonly string[]): void => {
    if (row.kind === 'more') return;
    wantsFocus.current = true;
    // An open rule in a range stands for the rows under it, which are in the range or not by themselves.
    const entries = entriesOf(keys).filter(({ key }) => keys.length === 1 || !listed.has(key));
    const ticked = row.entry.kind === 'line' && row.entry.ticked;
    edit(
      tick(
        entries.flatMap((entry) => entry.rows),
        !ticked,
      ),
    );
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const isOnRow = event.target instanceof HTMLElement && event.target.getAttribute('role') === 'row';
    if (!active || !isOnRow || event.altKey) return;
    const at = indexOf(active.key);
    const go = (index: number): void => moveTo((rows[index] ?? active).key, event);
    const control = event.ctrlKey || event.metaKey;
    const keys: Record<string, (() => void) | undefined> = {
      ArrowDown: () => go(at + 1),
      ArrowUp: () => go(at - 1),
      Home: () => go(0),
      End: () => go(rows.length - 1),
      ArrowRight: () => isOpen(active) === false && toggleOpen(active),
      ArrowLeft: () => (isOpen(active) ? toggleOpen(active) : go(indexOf(active.rule ?? active.key))),
      Enter: () => {
        wantsFocus.current = true;
        toggleOpen(active);
      },
      Escape: () => setSelection([]),
      F2: () =>
        active.kind === 'entry' && active.entry.kind === 'line' && !active.rule && setRenaming(active.key),
      ' ': () =>
        control
          ? setSelection(toggled(selection, active.key))
          : toggleTicks(active, selection.includes(active.key) ? selection : [active.key]),
    };
    const handle = keys[event.key];
    if (!handle) return;
    // The editor would act on the same key: F2 renames a symbol there.
    event.preventDefault();
    event.stopPropagation();
    handle();
  };

  const select = useStable((key: string): void => {
    // The row may be one that a merge is about to make, in the place of the first selected one.
    const index = rows.findIndex((row) => row.key === key || selection.includes(row.key));
    setCursor({ key, anchor: key, index: Math.max(0, index) });
    setSelection([key]);
  });
  const click = useStable((row: TableRow, modifiers: Modifiers): void => {
    moveTo(row.key, modifiers);
    if (modifiers.ctrlKey || modifiers.metaKey) setSelection(toggled(selection, row.key));
    else if (!modifiers.shiftKey) toggleOpen(row);
  });
  const clickBox = useStable((row: TableRow, { shiftKey }: Modifiers): void => {
    toggleTicks(row, shiftKey ? rangeTo(row.key) : [row.key]);
    moveTo(row.key, { shiftKey });
  });
  const [controls] = useState<RowControls>({
    select,
    click,
    clickBox,
    setRenaming(key, refocus = false) {
      wantsFocus.current = refocus;
      setRenaming(key);
    },
  });

  return {
    rows,
    active: active?.key,
    selected: entriesOf(selection),
    renaming,
    isSelected: ({ key }) => selection.includes(key),
    isOpen,
    controls,
    onKeyDown,
  };
}
