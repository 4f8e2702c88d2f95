import type { ReactNode } from 'react';
import type { SmellId } from '../../src/model/analysis';
import { useView } from './context';
import { CodeNotes } from './Evidence';
import { Section } from './parts';

const SMELLS: Readonly<Record<SmellId, string>> = {
  'status-with-optionals': 'A status with optional siblings',
  'parallel-booleans': 'Parallel booleans',
  'result-shape': 'A result shape',
  'commented-rule': 'A rule in a comment',
  'stringly-status': 'A status typed as string',
  'gating-flag': 'A flag that gates other fields',
  'recheck-after-tag': 'A null check after the tag',
  'flag-conjunction': 'Flags tested together',
  sentinel: 'A sentinel for none',
};

/** The smells, and where values come from code that the analysis cannot see. */
export function Notes(): ReactNode {
  const { smells, unseen } = useView().matrix.analysis;
  const ids = [...new Set(smells.map(({ id }) => id))];
  return (
    <>
      {ids.length > 0 && (
        <Section title="Smells" summary={String(ids.length)}>
          {ids.map((id) => (
            <div key={id}>
              <h3>{SMELLS[id]}</h3>
              <CodeNotes notes={smells.filter((smell) => smell.id === id)} atFirst={2} />
            </div>
          ))}
        </Section>
      )}
      {unseen.length > 0 && (
        <Section title="Unseen sources" summary={String(unseen.length)}>
          <p className="hint">Values come from code that cannot be followed, so they may hold other rows.</p>
          <CodeNotes notes={unseen} atFirst={3} />
        </Section>
      )}
    </>
  );
}
