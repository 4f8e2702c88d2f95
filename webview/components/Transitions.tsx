import { useMemo, useState, type ReactNode } from 'react';
import { counted } from '../../src/extension/shared/words';
import { isSketch } from '../../src/languages/generate/sketch';
import { host } from '../host';
import { strike } from '../logic/edits';
import { arrowsOf, machineOf, movesIn, type Step } from '../logic/machine';
import { mermaidOf } from '../logic/mermaid';
import { transitionFunction } from '../logic/transition-function';
import { tagOf } from '../logic/union';
import { Checkbox, Dropdown } from '../toolkit';
import { useView } from './context';
import { CodeNotes } from './Evidence';
import { Graph } from './Graph';
import { Action, Section } from './parts';

/** Past this many arrows a drawing tells less than a list, and takes long to lay out. */
const MOST_ARROWS = 48;

export function Transitions(): ReactNode {
  const { screen, matrix, union, draft } = useView();
  const machine = useMemo(() => machineOf(matrix, draft.struck), [matrix, draft.struck]);
  const arrows = useMemo(() => arrowsOf(machine), [machine]);
  /** The key of an arrow, or the name of a state. */
  const [picked, setPicked] = useState<string>();
  if (machine.steps.length === 0) return null;
  const moves = movesIn(machine.steps).length;
  if (moves === 0) {
    return (
      <Section title="Transitions" summary="none">
        <p className="hint">No code was found that moves a value from one variant to another.</p>
      </Section>
    );
  }

  const isDrawn = arrows.length <= MOST_ARROWS;
  const shown = picked ?? (isDrawn ? undefined : machine.states[0]?.line.name);
  const ofArrow = arrows.find(({ key }) => key === shown)?.steps ?? [];
  const steps = machine.steps.filter(
    (step) => step.struck || ofArrow.includes(step) || (shown !== undefined && step.from === shown),
  );
  const generate = (): void => {
    const tag = union.kind === 'written' ? tagOf(union.outline, union) : undefined;
    const naming = { typeName: matrix.analysis.name, functionName: screen.transitionName, tag };
    host.send({ type: 'openCode', text: transitionFunction(machine, naming) });
  };
  const copy = (): void =>
    host.send({ type: 'copy', what: 'the transitions as Mermaid', text: mermaidOf(machine) });
  const actions = <Action icon="copy" label="Copy as Mermaid" onClick={copy} />;
  return (
    <Section title="Transitions" summary={counted(moves, 'move')} actions={actions}>
      {isDrawn ? (
        <Graph machine={machine} arrows={arrows} picked={picked} onPick={setPicked} />
      ) : (
        <div className="form">
          <span>Moves from</span>
          <Dropdown
            label="Moves from"
            value={shown ?? ''}
            options={machine.states.map(({ line }) => [line.name, line.name])}
            onChange={setPicked}
          />
        </div>
      )}
      {steps.length === 0 && (
        <p className="hint">Select a label to see its code, or to strike the move out.</p>
      )}
      <ul className="steps">
        {steps.map((step) => (
          <StepView key={`${step.from} ${step.to}`} step={step} />
        ))}
      </ul>
      {!isSketch(screen.report.outline) && (
        <p className="hint">
          <button className="link" onClick={generate}>
            Generate a transition function
          </button>
        </p>
      )}
    </Section>
  );
}

function StepView({ step }: { step: Step }): ReactNode {
  const { edit } = useView();
  const { from, to, struck, transitions } = step;
  const notes = transitions.map(({ actor, place }) => ({
    text: struck ? `Struck out, but \`${actor}\` makes this move.` : `\`${actor}\``,
    place,
  }));
  return (
    <li data-struck={struck || undefined}>
      {from === undefined ? (
        <p>
          Starts as <code>{to}</code>
        </p>
      ) : (
        <Checkbox
          label={`Allow ${from} to ${to}`}
          checked={!struck}
          onToggle={() => edit(strike([{ from, to }], !struck))}
        >
          <code className="move">{`${from} → ${to}`}</code>
        </Checkbox>
      )}
      <CodeNotes notes={notes} atFirst={3} />
    </li>
  );
}
