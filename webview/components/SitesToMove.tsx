import type { ReactNode } from 'react';
import { counted } from '../../src/extension/shared/words';
import type { SiteToMove, ToMove } from '../../src/model/plan';
import { CodeNotes } from './Evidence';

const USES: readonly (readonly [SiteToMove['use'], string])[] = [
  ['builds', 'Builds a value'],
  ['writes', 'Writes a field'],
  ['reads', 'Reads a field'],
  ['mentions', 'Other references'],
];

/** What still uses the old type, in a language whose call sites are not rewritten. */
export function SitesToMove({ toMove: { sites, foundBy } }: { toMove: ToMove }): ReactNode {
  const notes = USES.flatMap(([use, text]) =>
    sites.filter((site) => site.use === use).map(({ place }) => ({ text, place })),
  );
  return (
    <div data-part="sites-to-move">
      <h3>{counted(sites.length, 'site')} to move by hand</h3>
      <p className="hint">
        {foundBy === 'references'
          ? "From the syntax and the language server's references."
          : 'As far as the syntax shows. Where a language server is running, Generate adds its references.'}
      </p>
      <CodeNotes notes={notes} atFirst={12} />
    </div>
  );
}
