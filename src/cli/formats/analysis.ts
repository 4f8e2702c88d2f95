import { relatedAxes, type Analysis, type Evidence, type Variant } from '../../model/analysis';
import type { Axis } from '../../model/axis';
import { valuesIn } from '../../model/rows';
import { aligned, at, counted, paint, printable, shown } from '../terminal';

/** The rest is in the JSON. */
const MOST_EVIDENCE = 3;

export function analysisJson(analysis: Analysis): object {
  const { name, kind, place, total, invalid, axes, confident, support, groups } = analysis;
  const variantJson = ({ name, when, evidence }: Variant): object => ({
    name,
    when,
    evidence: evidence.map(evidenceJson),
  });
  return {
    file: shown(place.file),
    line: place.line,
    name,
    kind,
    total,
    invalid,
    axes: axes.map(({ field, values, related }) => ({ field, values, related })),
    variants: analysis.variants.map(variantJson),
    leaks: analysis.leaks.map((leak) => ({
      ...variantJson(leak),
      warning: leak.warning,
      chain: leak.chain.map(evidenceJson),
    })),
    transitions: analysis.transitions.map(({ from, to, actor, place }) => ({
      from,
      to,
      actor,
      file: shown(place.file),
      line: place.line,
    })),
    smells: analysis.smells.map(({ id, text, place }) => ({
      id,
      text,
      file: shown(place.file),
      line: place.line,
    })),
    unseen: analysis.unseen.map(evidenceJson),
    groups,
    confident,
    support,
  };
}

export function analysisText(analysis: Analysis): string[] {
  const [header = '', ...rows] = aligned(tableOf(analysis, (text) => text));
  const reason = ({ text, place }: Evidence): string => `  ${paint('cyan', at(place))}  ${printable(text)}`;
  return [
    `${paint('bold', analysis.name)}  ${paint('cyan', at(analysis.place))}`,
    arithmeticOf(analysis),
    '',
    paint('dim', header),
    ...rows.map((row, index) => paint(index < analysis.variants.length ? 'green' : 'yellow', row)),
    ...sectionsOf(analysis).flatMap(({ title, evidence }) => [
      '',
      paint('bold', title),
      ...evidence.map(reason),
    ]),
    ...remarksOn(analysis).flatMap((remark) => ['', printable(remark)]),
  ];
}

export function analysisMarkdown(analysis: Analysis): string[] {
  const [header = [], ...rows] = tableOf(analysis, (text) => code(text).replaceAll('|', String.raw`\|`));
  const reason = ({ text, place }: Evidence): string => `- ${prose(text)} (${code(at(place))})`;
  return [
    `## ${code(analysis.name)}`,
    '',
    `${code(at(analysis.place))}: ${arithmeticOf(analysis)}`,
    '',
    ...[header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`),
    ...sectionsOf(analysis).flatMap(({ title, evidence }) => [
      '',
      `### ${prose(title)}`,
      '',
      ...evidence.map(reason),
    ]),
    ...remarksOn(analysis).flatMap((remark) => ['', prose(remark)]),
  ].map(printable);
}

function evidenceJson({ kind, text, place }: Evidence): object {
  return { kind, text, file: shown(place.file), line: place.line };
}

function arithmeticOf(analysis: Analysis): string {
  const sizes = relatedAxes(analysis).map(({ values }) => values.length);
  const product = sizes.length > 1 ? `${sizes.join(' × ')} = ` : '';
  const invalid = BigInt(analysis.invalid);
  const valid = BigInt(analysis.total) - invalid;
  return `${product}${counted(analysis.total, 'combination')}, ${valid.toLocaleString('en')} valid, ${invalid.toLocaleString('en')} invalid`;
}

function tableOf(analysis: Analysis, quote: (text: string) => string): string[][] {
  const axes = relatedAxes(analysis);
  const cell = ({ when }: Variant, axis: Axis): string => {
    const values = valuesIn(when, axis);
    return values.length === axis.values.length
      ? 'any'
      : values.map((value) => quote(value || "''")).join(', ');
  };
  const row = (verdict: string, variant: Variant): string[] => [
    verdict,
    quote(variant.name),
    ...axes.map((axis) => cell(variant, axis)),
  ];
  return [
    ['verdict', 'variant', ...axes.map(({ field }) => quote(field))],
    ...analysis.variants.map((variant) => row('valid', variant)),
    ...analysis.leaks.map((leak) => row('leak', leak)),
  ];
}

function sectionsOf({
  variants,
  leaks,
  unseen,
}: Analysis): { title: string; evidence: readonly Evidence[] }[] {
  return [
    ...variants.map(({ name, evidence }) => ({ title: name, evidence: evidence.slice(0, MOST_EVIDENCE) })),
    ...leaks.map(({ name, warning, chain, evidence }) => ({
      title: `${name}: ${warning}`,
      evidence: chain.length > 0 ? chain : evidence,
    })),
    { title: 'Values from code that cannot be seen', evidence: unseen.slice(0, MOST_EVIDENCE) },
  ].filter(({ evidence }) => evidence.length > 0);
}

function remarksOn(analysis: Analysis): string[] {
  const related = relatedAxes(analysis).map(({ field }) => field);
  const free = analysis.axes.filter((axis) => !axis.related).map(({ field }) => `\`${field}\``);
  const others = analysis.groups.filter((group) => group.some((field) => !related.includes(field)));
  return [
    ...(free.length > 0 ? [`Outside this group: ${free.join(', ')}.`] : []),
    ...others.map((group) => `Another group: \`--fields ${group.join(',')}\``),
    ...(analysis.confident
      ? []
      : ['Little shows that these fields depend on each other, so these verdicts are only a suggestion.']),
  ];
}

/** A code span that holds any text. */
function code(text: string): string {
  const fence = '`'.repeat(Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  const padding = fence.length > 1 ? ' ' : '';
  return fence + padding + text.replace(/\s+/g, ' ') + padding + fence;
}

/** Keeps a sentence's code spans, and escapes all other markup. */
function prose(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/(?<!`)`[^`]+`(?!`)|([\\`*_[\]<>&#|~!])/g, (match, mark?: string) =>
      mark ? `\\${mark}` : match,
    );
}
