import { useEffect, useMemo, useRef, type ReactNode } from 'react';
import type { PlanState } from '../../src/extension/shared/protocol';
import { counted } from '../../src/extension/shared/words';
import { host } from '../host';
import { departureOf, plannedLinesOf } from '../logic/planned-union';
import { lettersOf } from '../logic/tokens';
import { codeLinesOf, type CodeLine, type Union } from '../logic/union';
import { linking, useView } from './context';
import { Action, Banner, HangingLine, Section, Sentence } from './parts';

/** It is written here, without the engine, so it follows each tick at once. */
export function UnionSection({ plan }: { plan: PlanState }): ReactNode {
  const { union } = useView();
  const planned = plan.kind === 'ready' ? plan.union : undefined;
  const code = useMemo(() => codeOf(union, planned), [union, planned]);
  const copy = (): void => code && host.send({ type: 'copy', what: 'the union', text: code.text });
  return (
    <Section
      title="Union"
      summary={code?.variants === undefined ? undefined : counted(code.variants, 'variant')}
      actions={<Action icon="copy" label="Copy the union" disabled={!code} onClick={copy} />}
    >
      {code && <UnionCode lines={code.lines} />}
      {union.kind === 'refused' && (
        <Banner tone="error">
          <Sentence text={union.message} />
        </Banner>
      )}
    </Section>
  );
}

function codeOf(
  union: Union,
  planned: string | undefined,
): { text: string; lines: readonly CodeLine[]; variants?: number } | undefined {
  if (union.kind !== 'written') return union.kind === 'sum' ? union : undefined;
  return planned !== undefined && departureOf(union, planned) === 'other'
    ? { text: planned, lines: plannedLinesOf(union, planned) }
    : { text: union.text, lines: codeLinesOf(union), variants: union.layout.members.length };
}

/** A member that does not spell its variant's name gets it as a hint, on its first line. */
function hintAt(lines: readonly CodeLine[], index: number): string | undefined {
  const name = lines[index]?.variant;
  const own = lines.filter(({ variant }) => variant === name);
  if (name === undefined || own[0] !== lines[index]) return undefined;
  const spells = own.some(({ tokens }) =>
    tokens.some(
      ({ kind, text }) =>
        kind !== 'property' && kind !== 'comment' && lettersOf(text).includes(lettersOf(name)),
    ),
  );
  return spells ? undefined : name;
}

/** A line keeps its key when a member above it comes or goes. */
function keysOf(lines: readonly CodeLine[]): string[] {
  const seen = new Map<string, number>();
  return lines.map(({ variant = '' }) => {
    const place = seen.get(variant) ?? 0;
    seen.set(variant, place + 1);
    return `${variant} ${place}`;
  });
}

/** Brings a line into sight. `scrollIntoView` would move the whole page under the pointer. */
function scrollTo(box: HTMLElement | null, selector: string): void {
  const line = box?.querySelector<HTMLElement>(selector);
  if (!box || !line || box.matches(':hover')) return;
  const top = line.offsetTop - box.scrollTop;
  if (top < 0 || top + line.offsetHeight > box.clientHeight) box.scrollTop = line.offsetTop - 8;
}

function UnionCode({ lines }: { lines: readonly CodeLine[] }): ReactNode {
  const view = useView();
  const box = useRef<HTMLPreElement>(null);
  // A long union may open with its shared fields, but the members are what a tick changes.
  useEffect(() => scrollTo(box.current, '[data-variant]'), []);
  useEffect(() => scrollTo(box.current, '[data-linked]'), [view.linked, lines]);
  const keys = keysOf(lines);
  return (
    <pre ref={box} className="union" tabIndex={0} role="group" aria-label="The union">
      {lines.map(({ tokens, variant, joined }, index) => {
        const line = view.matrix.lines.find(({ name, key }) =>
          joined ? key === view.linked && joined.includes(name) : name === variant,
        );
        return (
          <HangingLine
            key={keys[index]}
            tokens={tokens}
            data-variant={variant}
            data-hint={hintAt(lines, index)}
            data-verdict={line?.verdict}
            {...(joined ? { 'data-linked': line && true } : linking(view, line))}
          />
        );
      })}
    </pre>
  );
}
