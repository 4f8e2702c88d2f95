import { max } from 'd3-array';
import { lettersOf, textOf, tokenLines, type Token } from './tokens';
import { codeLinesOf, type CodeLine, type WrittenUnion } from './union';

/**
 * How the verified plan's union compares with the one written here. Call sites may need `field?: never` in it,
 * and a hook, a class or a parameter list may get another shape altogether.
 */
export function departureOf(union: WrittenUnion, planned: string): 'none' | 'padded' | 'other' {
  if (essenceOf(planned) === essenceOf(union.text)) return 'none';
  const unpadded = (text: string): string => essenceOf(text.replaceAll(/(readonly )?\S+\?: never/g, ''));
  return unpadded(planned) === unpadded(union.text) ? 'padded' : 'other';
}

/** The plan's own union. A member belongs to the variants that it names, or else to those most like it. */
export function plannedLinesOf(union: WrittenUnion, planned: string): CodeLine[] {
  const written = codeLinesOf(union);
  const variants = union.layout.members.map(({ name }) => ({
    name,
    properties: propertiesIn(written.filter(({ variant }) => variant === name).map(({ tokens }) => tokens)),
  }));
  const ownersOf = (lines: readonly Token[][]): string[] => {
    const strings = lines
      .flat()
      .filter(({ kind }) => kind === 'string')
      .map(({ text }) => lettersOf(text));
    const named = variants.filter(({ name }) => strings.includes(lettersOf(name)));
    if (named.length > 0) return named.map(({ name }) => name);
    const own = propertiesIn(lines);
    const scores = variants.map(({ name, properties }) => {
      const common = properties.filter((property) => own.includes(property)).length;
      return { name, score: common && common / (properties.length + own.length - common) };
    });
    const best = max(scores, ({ score }) => score);
    return scores.filter(({ score }) => score > 0 && score === best).map(({ name }) => name);
  };
  return membersIn(tokenLines(planned)).flatMap((lines) => {
    const owners = ownersOf(lines);
    return lines.map((tokens) =>
      owners.length > 1 ? { tokens, joined: owners } : { tokens, variant: owners[0] },
    );
  });
}

/** Joins the lines of each `| { … }` and each interface. Every other line stands alone. */
function membersIn(lines: readonly Token[][]): Token[][][] {
  const members: Token[][][] = [];
  let depth = 0;
  for (const tokens of lines) {
    const count = (brace: string): number => tokens.filter(({ text }) => text === brace).length;
    const opens = /^\s*(\|\s*[({]|(export )?interface )/.test(textOf(tokens));
    if (depth > 0) members.at(-1)?.push(tokens);
    else members.push([tokens]);
    if (depth > 0 || opens) depth += count('{') - count('}');
  }
  return members;
}

/** Each `field: type` that can hold a value. A project may end its properties with the line alone. */
function propertiesIn(lines: readonly (readonly Token[])[]): string[] {
  return lines
    .map((tokens) => textOf(tokens.filter(({ kind }) => kind !== 'comment')))
    .flatMap((code) => code.split(/[{};,]/))
    .map(essenceOf)
    .filter((property) => property.includes(':') && !property.endsWith(':never'));
}

/** Without what a formatter may change. */
function essenceOf(text: string): string {
  return text.replaceAll(/[\s;,|]/g, '');
}
