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
          <CodeNotes notes={unseen} atFirst={3} />
        </Section>
      )}
    </>
  );
}
