import type { ReactNode } from 'react';
import type { PlanDigest, PlanState } from '../../src/extension/shared/protocol';
import { baseName, counted, progressText, removals } from '../../src/extension/shared/words';
import { isSketch } from '../../src/languages/generate/sketch';
import { host, run } from '../host';
import { departureOf } from '../logic/planned-union';
import { Button, ProgressRing } from '../toolkit';
import { useView } from './context';
import { CodeNotes } from './Evidence';
import { Code, Icon, Section, Sentence } from './parts';
import { SitesToMove } from './SitesToMove';

/** What Migrate will do, or what stands in its way. */
export function Migration({ plan }: { plan: PlanState }): ReactNode {
  const { union, screen } = useView();
  const generates = isSketch(screen.report.outline);
  return (
    <Section title="Migration" summary={plan.kind === 'blocked' ? 'blocked' : undefined}>
      {plan.kind === 'planning' && (
        <p className="hint">
          {generates
            ? 'Writing the sum type and its conversions. Call sites are not rewritten.'
            : 'Planning the edits, and checking them with the compiler.'}
        </p>
      )}
      {plan.kind === 'failed' && (
        <p>
          <Sentence text={plan.message} />
        </p>
      )}
      {plan.kind === 'blocked' && (
        <div className="blockers">
          <CodeNotes
            atFirst={20}
            notes={plan.blockers.map(({ place, reason, remedy }) => ({ place, text: reason, remedy }))}
          />
        </div>
      )}
      {plan.kind === 'ready' && <Outcome plan={plan} />}
      {plan.kind === 'ready' && generates && (
        <details>
          <summary>The sum type with its conversions</summary>
          <Code text={plan.union} />
        </details>
      )}
      {plan.kind === 'ready' && union.kind === 'written' && departureOf(union, plan.union) === 'padded' && (
        <details>
          <summary>
            Some reads need <code>?: never</code> fields in the union
          </summary>
          <Code text={plan.union} />
        </details>
      )}
    </Section>
  );
}

export function Outcome({ plan }: { plan: PlanDigest }): ReactNode {
  const { summary, files, notes, toMove } = plan;
  const removed = removals(summary);
  return (
    <>
      <ul className="facts">
        <li>
          <Icon name="edit" />
          <span>
            {toMove
              ? 'A sum type beside the old one, with a conversion each way'
              : `The type${summary.sites > 0 ? ` and ${counted(summary.sites, 'site')}` : ''} rewritten, in the ${plan.style} style`}
          </span>
        </li>
        {removed.length > 0 && (
          <li>
            <Icon name="trash" />
            <span>{removed.join(', ')} removed</span>
          </li>
        )}
        {summary.switches > 0 && (
          <li>
            <Icon name="list-tree" />
            <span>{counted(summary.switches, 'exhaustive switch', 'exhaustive switches')} added</span>
          </li>
        )}
        {files.map(({ file, edits }) => (
          <li key={file}>
            <Icon name="file" />
            <span>
              <button
                className="link"
                title={file}
                onClick={() => host.send({ type: 'reveal', spot: { file, line: 1, column: 1 } })}
              >
                {baseName(file)}
              </button>{' '}
              <span className="muted">{counted(edits, 'edit')}</span>
            </span>
          </li>
        ))}
        {notes.map((note) => (
          <li key={note} className="remark">
            <Icon name="info" tone="info" />
            <span>
              <Sentence text={note} />
            </span>
          </li>
        ))}
      </ul>
      {toMove && <SitesToMove toMove={toMove} />}
    </>
  );
}

/** Always in sight. The buttons work while a plan is being made: they wait for it. */
export function Footer({ plan }: { plan: PlanState }): ReactNode {
  const generates = isSketch(useView().screen.report.outline);
  const act = (command: 'preview' | 'migrate'): void => {
    if (plan.kind === 'blocked') showDetails();
    run(command);
  };
  return (
    <footer data-plan={plan.kind}>
      <div className="status" role="status">
        <Status plan={plan} />
      </div>
      <div className="buttons">
        <Button appearance="secondary" onClick={() => act('preview')}>
          Preview
        </Button>
        <Button onClick={() => act('migrate')}>{generates ? 'Generate' : 'Migrate'}</Button>
      </div>
    </footer>
  );
}

function Status({ plan }: { plan: PlanState }): ReactNode {
  if (plan.kind === 'planning') {
    return (
      <>
        <ProgressRing label="Planning" />
        <span className="muted" aria-hidden>
          {progressText(plan.progress, 'Checking')}
        </span>
      </>
    );
  }
  return (
    <>
      <Icon
        name={plan.kind === 'ready' ? 'pass' : 'error'}
        tone={plan.kind === 'ready' ? 'valid' : 'error'}
      />
      <button className="quiet" title="Show the details" onClick={showDetails}>
        {plan.kind === 'ready' && summaryOf(plan)}
        {plan.kind === 'blocked' && `Blocked in ${counted(plan.blockers.length, 'place')}`}
        {plan.kind === 'failed' && 'Cannot migrate yet'}
      </button>
    </>
  );
}

function summaryOf({ files, summary, toMove }: PlanDigest): string {
  if (toMove) return `${counted(toMove.sites.length, 'site')} to move by hand`;
  const removed = Object.values(summary.removed).reduce((sum, count) => sum + count, 0);
  return [
    counted(files.length, 'file'),
    summary.sites > 0 ? counted(summary.sites, 'site') : 'the type alone',
    ...(removed > 0 ? [`${counted(removed, 'check')} removed`] : []),
  ].join(' · ');
}

function showDetails(): void {
  const section = document.querySelector('[data-section="Migration"]');
  const heading = section?.querySelector('button');
  if (heading?.ariaExpanded === 'false') heading.click();
  heading?.focus({ preventScroll: true });
  requestAnimationFrame(() => section?.scrollIntoView({ block: 'start' }));
}
