import { baseName, counted, digits } from '../../src/extension/shared/words';
import { factorsOf, reasonOf, type Matrix, type MatrixRule } from './matrix';
import { valuesOf } from './values';

/** "4 × 2 × 2 = 16 combinations, 4 valid" */
export function headline({ space, counts }: Matrix): string {
  const product = space.axes.length > 1 ? `${factorsOf(space)} = ` : '';
  return `${product}${counted(space.total, 'combination')}, ${digits(counts.valid)} valid`;
}

export function ruleCount({ count, partial }: MatrixRule): string {
  return counted(count, partial ? 'more row' : 'row');
}

/** The matrix for a pull request or a chat. The user's text cannot become markup in it. */
export function markdownOf(matrix: Matrix): string {
  const { analysis, space, lines, rules } = matrix;
  const row = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  const head = ['state', 'verdict', ...space.axes.map(({ field }) => code(field)), 'why'];
  const body = lines.map((line) => {
    const { text, place } = reasonOf(line);
    const where = place ? ` (${plain(baseName(place.file))}:${place.line})` : '';
    const values = valuesOf(space.axes, line.when).map((value) => plain(value.text));
    return row([code(line.name), line.verdict, ...values, sentence(text) + where]);
  });
  const impossible = rules.map((rule) => `- ${sentence(rule.text)}: ${ruleCount(rule)}`);
  return [
    `### ${code(analysis.name)}`,
    headline(matrix),
    [row(head), row(head.map(() => '---')), ...body].join('\n'),
    ...(rules.length > 0 ? ['Impossible:', impossible.join('\n')] : []),
  ]
    .join('\n\n')
    .concat('\n');
}

function sentence(text: string): string {
  return text
    .split('`')
    .map((part, index) => (index % 2 === 0 ? plain(part) : code(part)))
    .join('');
}

function code(text: string): string {
  return `\`${text.replaceAll('`', "'").replaceAll(/\s+/g, ' ') || ' '}\``;
}

function plain(text: string): string {
  return text.replaceAll(/\s+/g, ' ').replaceAll(/[\\`*_[\]<>&~]/g, '\\$&');
}
