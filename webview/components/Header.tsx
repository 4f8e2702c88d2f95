import type { ReactNode } from 'react';
import { counted, digits } from '../../src/extension/shared/words';
import { run } from '../host';
import { factorsOf } from '../logic/matrix';
import { useView } from './context';
import { Banner, Icon, PlaceLink, Sentence, Words } from './parts';

export function Header(): ReactNode {
  const { screen, matrix } = useView();
  const { analysis, space, counts } = matrix;
  return (
    <header>
      <div className="title">
        <h1 aria-label={analysis.name}>
          <Words name={analysis.name} />
        </h1>
        <PlaceLink place={analysis.place} />
      </div>
      <p className="headline" aria-live="polite">
        {space.axes.length > 1 && <span className="muted">{factorsOf(space)} = </span>}
        <span>{counted(space.total, 'combination')},</span> <strong>{digits(counts.valid)} valid</strong>
      </p>
      {screen.pastFixes ? (
        <button className="link past-fixes" onClick={() => run('showPastFixes')}>
          <Icon name="history" />
          {counted(screen.pastFixes, 'past fix', 'past fixes')}
        </button>
      ) : null}
      {screen.outdated && (
        <Banner tone="warning">
          This is the last matrix that could be made. <Sentence text={screen.outdated} />{' '}
          <button className="link" onClick={() => run('refresh')}>
            Try again
          </button>
        </Banner>
      )}
      {!analysis.confident && (
        <Banner tone="info">
          The code does not show that these fields depend on each other, so the ticks are only a suggestion.
        </Banner>
      )}
    </header>
  );
}
