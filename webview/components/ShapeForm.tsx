import { useRef, useState, type ReactNode } from 'react';
import { choicesOf, type Shape } from '../../src/extension/shared/draft';
import type { Outline } from '../../src/migrate/outline';
import { useRemembered } from '../host';
import { reshape } from '../logic/edits';
import { unionOf } from '../logic/union';
import { Checkbox, Dropdown, TextField } from '../toolkit';
import { useView } from './context';
import { Action, Icon, Section } from './parts';
import { RenameBox } from './RenameBox';

const STYLES = {
  keep: 'Only the types change. Values stay as they are.',
  tag: 'The flags become one discriminant, everywhere.',
  boundary: 'The flat type stays for the wire, with a checked way in and out.',
} as const;

const PARAMETER_STYLES = {
  keep: 'The flags become named options.',
  tag: 'The flags become one named mode, at every call.',
  boundary: 'Parameters have no flat type to keep.',
} as const;

/** The choices that shape the union. One that could do nothing for this subject is left out. */
export function ShapeForm({ outline }: { outline: Outline }): ReactNode {
  const { screen, matrix, union, draft, edit } = useView();
  const { shape } = draft;
  const { defaults } = screen;
  const chosen = choicesOf(matrix.lines, shape, defaults);
  const [open, setOpen] = useRemembered('more shapes', false);
  const set = (change: Shape): void => void edit(reshape(change));
  const { style } = chosen;
  const { kind } = matrix.analysis;
  const offersBoundary = kind === 'interface' || kind === 'type' || style === 'boundary';
  const layout = union.kind === 'written' ? union.layout : undefined;
  const settled = layout?.style ?? (style === 'auto' ? undefined : style);
  const canBeBare = (): boolean => unionOf(outline, { ...chosen, literalUnion: true }).kind === 'written';
  const toggle = (key: 'guards' | 'literalUnion' | 'zod', label: string): ReactNode => (
    <Checkbox label={label} checked={chosen[key] === true} onToggle={() => set({ [key]: !chosen[key] })} />
  );

  return (
    <Section title="Shape">
      <div className="form">
        <span>Style</span>
        <Dropdown
          label="Style"
          value={style}
          options={[
            ['auto', 'Automatic'],
            ['tag', 'Tag'],
            ['keep', 'Keep values'],
            ...(offersBoundary ? [['boundary', 'Boundary'] as const] : []),
          ]}
          onChange={(picked) => set({ style: picked })}
        />
        {settled && <p className="hint">{(kind === 'parameters' ? PARAMETER_STYLES : STYLES)[settled]}</p>}
        {settled !== 'keep' && (
          <>
            <span>Discriminant</span>
            <TextField
              label="Discriminant"
              value={shape.discriminant ?? ''}
              placeholder={layout?.discriminant ?? ''}
              onInput={(text) => set({ discriminant: text || undefined })}
            />
          </>
        )}
      </div>
      <Parents />
      <button className="disclosure" aria-expanded={open} onClick={() => setOpen(!open)}>
        <Icon name={open ? 'chevron-down' : 'chevron-right'} />
        More shapes
      </button>
      {open && (
        <div className="form">
          <span>Variant types</span>
          <Dropdown
            label="Variant types"
            value={chosen.variantTypes ?? 'auto'}
            options={[
              ...(defaults.variantTypes ? [] : [['auto', 'Named if large'] as const]),
              ['inline', 'Inline'],
              ['named', 'Named'],
            ]}
            onChange={(picked) => set({ variantTypes: picked === 'auto' ? undefined : picked })}
          />
          {outline.shared.length + outline.bases.length > 0 && (
            <>
              <span>Shared fields</span>
              <Dropdown
                label="Shared fields"
                value={chosen.shared ?? 'auto'}
                options={[
                  ...(defaults.shared ? [] : [['auto', 'In place'] as const]),
                  ['base', 'In a base type'],
                  ['wrapper', 'On a wrapper'],
                ]}
                onChange={(picked) => set({ shared: picked === 'auto' ? undefined : picked })}
              />
            </>
          )}
          {toggle('guards', 'Add isX type guards')}
          {(chosen.literalUnion || canBeBare()) && toggle('literalUnion', 'Plain literal union')}
          {outline.fromZod && toggle('zod', 'Use z.discriminatedUnion (parsing gets stricter)')}
          <p className="hint">To nest variants as sub-states, select their rows in the matrix.</p>
        </div>
      )}
    </Section>
  );
}

/** The states that have sub-states. */
function Parents(): ReactNode {
  const { draft, edit } = useView();
  const [renaming, setRenaming] = useState<string>();
  const list = useRef<HTMLUListElement>(null);
  const parents = draft.shape.nest ?? [];
  const finish = (byKey: boolean): void => {
    setRenaming(undefined);
    if (byKey) list.current?.focus();
  };
  if (parents.length === 0) return null;
  return (
    <ul ref={list} className="parents" tabIndex={-1} aria-label="Nested states">
      {parents.map((parent, index) => (
        <li key={index}>
          {renaming === parent.name ? (
            <RenameBox name={parent.name} onDone={finish} />
          ) : (
            <span>
              <code>{parent.name}</code> <span className="muted">holds {parent.variants.join(', ')}</span>
            </span>
          )}
          <Action icon="edit" label={`Rename ${parent.name}`} onClick={() => setRenaming(parent.name)} />
          <Action
            icon="close"
            label={`Dissolve ${parent.name}`}
            onClick={() => edit(reshape({ nest: parents.filter((other) => other !== parent) }))}
          />
        </li>
      ))}
    </ul>
  );
}
