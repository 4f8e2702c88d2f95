import { useMemo, type CSSProperties, type ReactNode } from 'react';
import { counted } from '../../src/extension/shared/words';

import { host } from '../host';
import { phrasesOf } from '../logic/tokens';
import { codeLinesOf, type SumType, type WrittenUnion } from '../logic/union';
import { linking, useView } from './context';
import { Action, Banner, Section, Sentence, Tokens } from './parts';

/** It is written here, without the engine, so it follows each tick at once. */
export function UnionSection(): ReactNode {
  const { union, matrix } = useView();
  const written = union.kind === 'refused' ? undefined : union;
  const copy = (): void => written && host.send({ type: 'copy', what: 'the union', text: written.text });
  return (
    <Section
      title="Union"
      summary={
        written &&
        counted(
          written.kind === 'sum'
            ? matrix.lines.filter(({ ticked }) => ticked).length
            : written.layout.members.length,
          'variant',
        )
      }
      actions={<Action icon="copy" label="Copy the union" disabled={!written} onClick={copy} />}
    >
      {written && <UnionCode union={written} />}
      {union.kind === 'refused' && (
        <Banner tone="error">
          <Sentence text={union.message} />
        </Banner>
      )}
    </Section>
  );
}

function UnionCode({ union }: { union: WrittenUnion | SumType }): ReactNode {
  const view = useView();
  const lines = useMemo(
    () => (union.kind === 'sum' ? union.lines : codeLinesOf(union.outline, union)),
    [union],
  );
  return (
    <pre className="union" tabIndex={0} role="group" aria-label="The union">
      {lines.map(({ tokens, variant }, index) => {
        const line = view.matrix.lines.find(({ name }) => name === variant);
        const indent = /^\s*(\| \{ )?/
          .exec(tokens.map((token) => token.text).join(''))?.[0]
          .replaceAll('\t', '  ');
        // A line that wraps goes on under its first word.
        const style: CSSProperties & Record<'--hang', string> = {
          '--hang': `${Math.max(2, indent?.length ?? 0)}ch`,
        };
        return (
          <span
            key={index}
            className="line"
            style={style}
            data-variant={variant}
            data-verdict={line?.verdict}
            {...linking(view, line)}
          >
            {phrasesOf(tokens).map((phrase, at) => (
              <span key={at} className={at > 0 ? 'phrase' : undefined}>
                <Tokens tokens={phrase} />
              </span>
            ))}
            {'\n'}
          </span>
        );
      })}
    </pre>
  );
}
