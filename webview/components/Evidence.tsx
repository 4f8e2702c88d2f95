import { useState, type ReactNode } from 'react';
import { counted } from '../../src/extension/shared/words';
import type { Built, Place } from '../../src/model/analysis';
import type { MatrixLine } from '../logic/matrix';
import { Banner, CodeLine, Sentence } from './parts';

interface Note {
  readonly text: string;
  readonly place: Place;
  readonly remedy?: string;
}

interface NotesProps {
  readonly notes: readonly Note[];
  readonly tabbable?: boolean;
  /** Numbers the notes, and shows them all. */
  readonly chain?: boolean;
  readonly atFirst?: number;
}

/** Sentences, each over its line of code. */
export function CodeNotes({ notes, tabbable = true, chain = false, atFirst = 5 }: NotesProps): ReactNode {
  const [limit, setLimit] = useState(chain ? Infinity : atFirst);
  const List = chain ? 'ol' : 'ul';
  return (
    <List className={chain ? 'notes chain' : 'notes'} onClick={(event) => event.stopPropagation()}>
      {notes.slice(0, limit).map(({ text, place, remedy }, index) => (
        <li key={index}>
          {text && text !== notes[index - 1]?.text && (
            <p>
              <Sentence text={text} />
            </p>
          )}
          <CodeLine place={place} tabbable={tabbable} />
          {remedy && remedy !== notes[index + 1]?.remedy && (
            <p className="muted">
              <Sentence text={remedy} />
            </p>
          )}
        </li>
      ))}
      {notes.length > limit && (
        <li>
          <button className="link" tabIndex={tabbable ? 0 : -1} onClick={() => setLimit(limit + 20)}>
            {counted(notes.length - limit, 'more place')}
          </button>
        </li>
      )}
    </List>
  );
}

/** Why a line has its verdict. A leak has the chain of writes that reaches it. */
export function Why({ line, tabbable }: { line: MatrixLine; tabbable: boolean }): ReactNode {
  const chained = line.leaks.flatMap(({ chain }) => chain);
  const others = line.evidence.filter(
    ({ text, place }) =>
      !line.leaks.some(({ warning }) => warning === text) &&
      !chained.some((step) => step.text === text && step.place.start === place.start),
  );
  return (
    <div className="why">
      {line.leaks.map(({ name, warning, chain }) => (
        <div key={name}>
          <p>
            <Sentence text={warning} />
          </p>
          <h3>How the code gets here</h3>
          <CodeNotes chain notes={chain} tabbable={tabbable} />
        </div>
      ))}
      {others.length > 0 && line.leaks.length > 0 && <h3>Evidence</h3>}
      {others.length > 0 && <CodeNotes notes={others} tabbable={tabbable} />}
    </div>
  );
}

export function Conflicts({
  conflicts,
  tabbable,
}: {
  conflicts: readonly Built[];
  tabbable: boolean;
}): ReactNode {
  const onlyTests = conflicts.every(({ inTest }) => inTest);
  const notes = conflicts
    .toSorted((a, b) => Number(a.inTest) - Number(b.inTest))
    .map(({ evidence }) => ({ text: '', place: evidence.place }));
  return (
    <Banner tone={onlyTests ? 'warning' : 'error'}>
      <p>Conflict: {onlyTests ? 'a test' : 'the code'} builds this. Tick it, or change the code first.</p>
      <CodeNotes notes={notes} tabbable={tabbable} atFirst={2} />
    </Banner>
  );
}
