import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { choicesOf, type Draft } from '../../src/extension/shared/draft';
import type { MatrixScreen, PlanState } from '../../src/extension/shared/protocol';
import { isSketch } from '../../src/languages/generate/sketch';
import { InputError } from '../../src/model/input-error';
import type { Style } from '../../src/model/plan';
import { host, spotOf } from '../host';
import type { Edit } from '../logic/edits';
import { matrixOf, placesOf, type Entry, type Verdict } from '../logic/matrix';
import { unionOf } from '../logic/union';
import { ViewContext, type View } from './context';
import { Deferred } from './Deferred';
import { Fields } from './Fields';
import { Header } from './Header';
import { Footer, Migration } from './Migration';
import { Notes } from './Notes';
import { Legend, ProductPicture } from './ProductPicture';
import { ShapeForm } from './ShapeForm';
import { Table } from './Table';
import { Transitions } from './Transitions';
import { UnionSection } from './UnionSection';
import { useStable } from './use-stable';

interface Props {
  readonly screen: MatrixScreen;
  readonly draft: Draft;
  readonly plan: PlanState;
  readonly onDraft: (draft: Draft) => void;
}

export function Explorer({ screen, draft, plan: answer, onDraft }: Props): ReactNode {
  const { analysis, outline } = screen.report;
  const { lines, shape } = draft;
  const matrix = useMemo(() => matrixOf(analysis, { lines }), [analysis, lines]);
  const choices = useMemo(
    () => choicesOf(matrix.lines, shape, screen.defaults),
    [matrix, shape, screen.defaults],
  );
  const [linked, setLinked] = useState<string>();
  const [verdict, setVerdict] = useState<Verdict>();
  // An answer for the choices before the last tick says nothing about these.
  const plan: PlanState =
    answer.kind === 'ready' && answer.choices !== JSON.stringify(choices) ? { kind: 'planning' } : answer;
  // Only a plan knows what `auto` comes to. Its last word holds until the next, so the union does not flip.
  const [automatic, setAutomatic] = useState<Style>();
  if (plan.kind === 'ready' && choices.style === 'auto' && plan.style !== automatic) setAutomatic(plan.style);
  const style = choices.style === 'auto' ? (automatic ?? 'auto') : choices.style;
  const union = useMemo(() => {
    const settled = unionOf(outline, { ...choices, style });
    return settled.kind === 'refused' ? unionOf(outline, choices) : settled;
  }, [outline, choices, style]);

  useEffect(
    () =>
      host.receive((message) => {
        if (message.type !== 'cursor') return;
        const isHere = ({ file, line }: { file: string; line: number }): boolean =>
          line === message.line && file.toLowerCase() === message.file.toLowerCase();
        const here = matrix.lines.filter((line) => placesOf(line).some(isHere));
        setLinked((here.find(({ verdict }) => verdict === 'leak') ?? here[0])?.key);
      }),
    [matrix],
  );

  const edit = useStable((change: Edit): string | undefined => {
    try {
      onDraft(change(analysis, draft));
      return undefined;
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  });
  const link = useStable((entry: Entry | undefined): void => {
    setLinked(entry?.key);
    host.send({ type: 'highlight', spots: entry ? placesOf(entry).map(spotOf) : [] });
  });
  const view = useMemo(
    (): View => ({ screen, matrix, union, draft, linked, edit, link }),
    [screen, matrix, union, draft, linked, edit, link],
  );

  return (
    <ViewContext value={view}>
      <div className="explorer">
        <div className="scroller">
          <div className="columns">
            <div className="column">
              <div className="overview">
                <Header />
                <Deferred part={ProductPicture} />
                <Legend shown={verdict} onShow={setVerdict} />
              </div>
              <Table verdict={verdict} onClearVerdict={() => setVerdict(undefined)} />
              <Deferred part={Fields} />
            </div>
            <div className="column">
              <UnionSection plan={plan} />
              {!isSketch(outline) && <ShapeForm outline={outline} />}
              <Deferred part={Transitions} />
              <Migration plan={plan} />
              <Deferred part={Notes} />
            </div>
          </div>
        </div>
        <Footer plan={plan} />
      </div>
    </ViewContext>
  );
}
