import type { ReactNode } from 'react';
import { useView } from './context';
import { CodeNotes } from './Evidence';
import { Section } from './parts';

/** The smells, and where values come from code that the analysis cannot see. */
export function Notes(): ReactNode {
  const { smells, unseen } = useView().matrix.analysis;
  return (
    <>
      {smells.length > 0 && (
        <Section title="Smells" summary={String(smells.length)}>
          <CodeNotes notes={smells} />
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
