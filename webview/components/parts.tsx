import { memo, useId, type ComponentProps, type CSSProperties, type ReactNode } from 'react';
import { baseName } from '../../src/extension/shared/words';
import type { Place } from '../../src/model/analysis';
import { host, spotOf, useRemembered } from '../host';
import type { Verdict } from '../logic/matrix';
import { phrasesOf, textOf, tokenLines, tokensOf, type Token } from '../logic/tokens';
import { wordsIn } from '../logic/wrap';
import { Button } from '../toolkit';

/** A codicon. With a label it is read out; without one it is decoration. */
export function Icon({ name, label, tone }: { name: string; label?: string; tone?: string }): ReactNode {
  const meaning = label ? { role: 'img', 'aria-label': label, title: label } : { 'aria-hidden': true };
  return <span className={`codicon codicon-${name}`} data-tone={tone} {...meaning} />;
}

const VERDICT_ICONS = {
  valid: 'pass',
  leak: 'warning',
  tolerated: 'circle-large',
  impossible: 'circle-slash',
} as const;

export function VerdictIcon({ verdict, silent = false }: { verdict: Verdict; silent?: boolean }): ReactNode {
  return <Icon name={VERDICT_ICONS[verdict]} label={silent ? undefined : verdict} tone={verdict} />;
}

interface ActionProps {
  readonly icon: string;
  readonly label: string;
  readonly disabled?: boolean;
  readonly onClick: () => void;
}

export function Action({ icon, ...props }: ActionProps): ReactNode {
  return (
    <Button appearance="icon" {...props}>
      <Icon name={icon} />
    </Button>
  );
}

const LONG_NAME = /([\p{L}\p{N}_$.]{20,})/u;
const NARROWEST_LINE = 30;

/** A long name stays whole where a line can hold it, and otherwise wraps between its words. */
export function Words({ name }: { name: string }): ReactNode {
  return name.split(LONG_NAME).map((part, at) =>
    at % 2 === 0 ? (
      part
    ) : (
      <span key={at} className={part.length <= NARROWEST_LINE ? 'long-name' : undefined}>
        {wordsIn(part).flatMap((word, index) => (index > 0 ? [<wbr key={index} />, word] : word))}
      </span>
    ),
  );
}

/** A sentence with its code between backticks. */
export function Sentence({ text }: { text: string }): ReactNode {
  return text.split('`').map((part, index) =>
    index % 2 === 0 ? (
      part
    ) : (
      <code key={index}>
        <Words name={part} />
      </code>
    ),
  );
}

function Tokens({ tokens }: { tokens: readonly Token[] }): ReactNode {
  return tokens.map(({ kind, text }, index) =>
    kind === 'plain' ? (
      text
    ) : (
      <span key={index} className={`token-${kind}`}>
        <Words name={text} />
      </span>
    ),
  );
}

export function Code({ text }: { text: string }): ReactNode {
  return (
    <pre className="code">
      {tokenLines(text).map((tokens, index) => (
        <HangingLine key={index} tokens={tokens} />
      ))}
    </pre>
  );
}

/** A tick writes the union anew, but leaves most of its lines as they were. */
const Phrases = memo(
  ({ tokens }: { tokens: readonly Token[] }): ReactNode =>
    phrasesOf(tokens).map((phrase, at) => (
      <span key={at} className={at > 0 ? 'phrase' : undefined}>
        <Tokens tokens={phrase} />
      </span>
    )),
  (old, { tokens }) =>
    old.tokens.length === tokens.length &&
    old.tokens.every(({ kind, text }, at) => kind === tokens[at]?.kind && text === tokens[at].text),
);

/** A line of code that wraps between its phrases, and goes on under its first word. */
export function HangingLine({
  tokens,
  ...attributes
}: { tokens: readonly Token[] } & ComponentProps<'span'>): ReactNode {
  const indent = /^\s*(\| \{ )?/.exec(textOf(tokens))?.[0].replaceAll('\t', '  ');
  const style: CSSProperties & Record<'--hang', string> = {
    '--hang': `${Math.max(2, indent?.length ?? 0)}ch`,
  };
  return (
    <span className="line" style={style} {...attributes}>
      <Phrases tokens={tokens} />
      {tokens.length === 0 && '\n'}
    </span>
  );
}

interface PlaceProps {
  readonly place: Place;
  /** Inside the table, only the active row's links are in the tab order. */
  readonly tabbable?: boolean;
}

export function PlaceLink({
  place,
  tabbable = true,
  children,
}: PlaceProps & { children?: ReactNode }): ReactNode {
  return (
    <button
      className={children ? 'code-line' : 'link'}
      title={`${place.file}:${place.line}`}
      tabIndex={tabbable ? 0 : -1}
      onClick={(event) => {
        event.stopPropagation();
        host.send({ type: 'reveal', spot: spotOf(place) });
      }}
    >
      {children}
      <span className="place">{`${baseName(place.file)}:${place.line}`}</span>
    </button>
  );
}

/** Less than the engine keeps of a line, so that one which it has cut ends in an ellipsis too. */
const LONGEST_CODE = 140;

/** A line of code that jumps to the editor. */
export function CodeLine(props: PlaceProps): ReactNode {
  const { code } = props.place;
  return (
    <PlaceLink {...props}>
      <code>
        <Tokens tokens={tokensOf(code.length > LONGEST_CODE ? `${code.slice(0, LONGEST_CODE)}…` : code)} />
      </code>{' '}
    </PlaceLink>
  );
}

export function Banner({
  tone,
  children,
}: {
  tone: 'info' | 'warning' | 'error';
  children: ReactNode;
}): ReactNode {
  return (
    <div className="banner" data-tone={tone} role={tone === 'error' ? 'alert' : 'status'}>
      <Icon name={tone} tone={tone} />
      <div>{children}</div>
    </div>
  );
}

interface SectionProps {
  readonly title: string;
  readonly summary?: string;
  readonly startsOpen?: boolean;
  readonly actions?: ReactNode;
  readonly children: ReactNode;
}

/** A pane that folds, as those of the sidebar do. */
export function Section({ title, summary, startsOpen = true, actions, children }: SectionProps): ReactNode {
  const [open, setOpen] = useRemembered(`section ${title}`, startsOpen);
  const id = useId();
  return (
    <section className="section" aria-labelledby={id} data-section={title}>
      <div className="section-head">
        <h2>
          <button aria-expanded={open} onClick={() => setOpen(!open)}>
            <Icon name={open ? 'chevron-down' : 'chevron-right'} />
            <span id={id}>{title}</span>
            <span className="summary">{summary}</span>
          </button>
        </h2>
        {open && actions}
      </div>
      {open && <div className="section-body">{children}</div>}
    </section>
  );
}
