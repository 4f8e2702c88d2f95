import type { MemberText, Outline } from '../outline';
import { membersToPrint, variantProp } from '../subjects/props/print';
import { quoted } from '../text/manner';
import { capitalised, freeName } from '../text/names';
import type { Layout, Member } from './layout';
import { commentsOnUnion, freeFields, inheritedComments, propertiesOf, sharedProperty } from './properties';
import {
  flat,
  generics,
  genericsFor,
  intersectionAfter,
  objectBlock,
  unionAfter,
  type Alternative,
} from './type-text';

export interface PrintedUnion {
  /** The declarations that the union refers to. */
  readonly supporting: readonly string[];
  /** The subject's own declaration. For an inline type, the type alone. */
  readonly main: string;
  /** The type that holds the shared fields, where it has a name. */
  readonly baseName: string | undefined;
  /** Each variant's own text, by its name. White space and separators may differ from what is printed. */
  readonly memberTexts: ReadonlyMap<string, string>;
}

/** A variant with more properties than this gets a type of its own. */
const LARGE = 5;

/** `before` is what stands on the line before an inline type. */
export function printUnion(outline: Outline, layout: Layout, before = ''): PrintedUnion {
  const isPlain = layout.wrapper === undefined && outline.canReuseTag && layout.style !== 'boundary';
  const free = isPlain ? freeFields(layout) : [];
  const afterBlankLine =
    outline.shared.length > 1 && outline.shared.slice(1).every((one) => one.afterBlankLine);
  const freeAt = (at: number): MemberText[] =>
    free
      .filter(({ position = outline.shared.length }) => position === at)
      .map((field) => ({ ...sharedProperty(field), afterBlankLine }));
  const shared = [
    ...outline.shared.flatMap((member, at) => [...freeAt(at), member]),
    ...freeAt(outline.shared.length),
  ];
  const kept = layout.kept.filter((field) => !free.includes(field));
  return new Printer(
    { ...outline, shared },
    { ...layout, kept, members: membersToPrint(outline, layout) },
  ).print(before);
}

class Printer {
  private readonly supporting: string[] = [];
  private readonly memberTexts = new Map<string, string>();
  private readonly taken: Set<string>;

  constructor(
    private readonly outline: Outline,
    private readonly layout: Layout,
  ) {
    this.taken = new Set(outline.takenNames);
  }

  print(before: string): PrintedUnion {
    const { outline, layout, supporting, memberTexts } = this;
    if (layout.wrapper !== undefined)
      return { main: this.wrapper(layout.wrapper), supporting, memberTexts, baseName: undefined };
    const hasBase = outline.needsBase || (layout.choices.shared === 'base' && outline.shared.length > 0);
    const baseName = hasBase ? this.name('Base') : undefined;
    const line =
      outline.form === 'inline' && outline.shared.length === 1
        ? flat({ kind: 'object', members: outline.shared }, outline)
        : undefined;
    const shared = outline.shared.length > 0 ? [line ?? objectBlock(outline.shared, outline)] : [];
    const own = baseName
      ? [this.declareObject(baseName, outline.shared, outline.bases)]
      : [...outline.bases, ...shared];
    const parts = outline.isReadonly ? own.map((part) => `Readonly<${part}>`) : own;
    const head = `${outline.modifiers}type ${outline.name}${generics(outline.typeParameters).declared} =`;
    const alternatives = this.alternatives();
    const type =
      layout.unionName === undefined
        ? intersectionAfter(outline.form === 'inline' ? before : head, parts, alternatives, outline)
        : ` ${[this.declareUnion(layout.unionName, alternatives), ...parts].join(' & ')}`;
    const main = outline.form === 'inline' ? type : `${head}${type}${outline.manner.semicolon}`;
    return { supporting, main, memberTexts, baseName };
  }

  private wrapper(field: string): string {
    const { outline } = this;
    const isProp = outline.props !== undefined && this.layout.bare;
    const state = isProp ? '' : this.declareUnion(this.name(capitalised(field)), this.alternatives());
    const modifier = outline.group.every((member) => member.readonly) ? 'readonly ' : '';
    const holder = { text: `${modifier}${field}: ${state}`, above: [], beside: '', afterBlankLine: false };
    const members = objectBlock(
      [...outline.shared, isProp ? variantProp(outline, this.layout, field) : holder],
      outline,
    );
    const body = outline.isReadonly ? `Readonly<${members}>` : members;
    if (outline.form === 'inline') return ` ${[...outline.bases, body].join(' & ')}`;
    return this.objectDeclaration(
      outline.name + generics(outline.typeParameters).declared,
      body,
      outline.bases,
    );
  }

  private alternatives(): Alternative[] {
    const { members } = this.layout;
    return members.flatMap((member) => {
      if (member.parent === undefined) return [this.alternative(member)];
      const siblings = members.filter(({ parent }) => parent === member.parent);
      if (siblings[0] !== member) return [];
      const nested = siblings.map((sibling) => this.alternative(sibling));
      return [{ kind: 'text', text: this.declareUnion(this.name(capitalised(member.parent)), nested) }];
    });
  }

  private alternative(member: Member): Alternative {
    const { outline, layout } = this;
    if (layout.bare) {
      this.memberTexts.set(member.name, quoted(member.name, outline.manner));
      return {
        kind: 'text',
        text: quoted(member.name, outline.manner),
        above: inheritedComments(layout, member),
      };
    }
    const members = propertiesOf(outline, layout, member);
    this.memberTexts.set(member.name, objectBlock(members, outline));
    const isLarge =
      members.filter(({ text }) => !/\?: (never|false)$|: (null|undefined|false)$/.test(text)).length > LARGE;
    const wanted = layout.choices.variantTypes ?? (isLarge && outline.form !== 'inline' ? 'named' : 'inline');
    const above = member === layout.members[0] ? commentsOnUnion(layout) : [];
    if (wanted === 'inline') return { kind: 'object', members, above };
    return {
      kind: 'text',
      text: this.declareObject(this.name(member.name.split(/[ -]/).map(capitalised).join('')), members, []),
      above,
    };
  }

  private name(suffix: string): string {
    const stem = capitalised(this.outline.name.replaceAll(/[^\p{ID_Continue}$]/gu, ''));
    const wish = stem.endsWith(suffix) ? `${stem}Variant` : stem + suffix;
    const name = freeName([wish], (candidate) => this.taken.has(candidate));
    this.taken.add(name);
    return name;
  }

  /** Returns a reference to what it declared. */
  private declareObject(name: string, members: readonly MemberText[], bases: readonly string[]): string {
    const { outline } = this;
    const mentioned = [...bases, ...members.map(({ text }) => text)].join();
    const isMerged = outline.needsBase && members === outline.shared;
    const { declared, passed } = isMerged
      ? generics(outline.typeParameters)
      : genericsFor(mentioned, outline);
    this.supporting.push(this.objectDeclaration(name + declared, objectBlock(members, outline), bases));
    return name + passed;
  }

  private objectDeclaration(name: string, body: string, bases: readonly string[]): string {
    const { form, modifiers, manner } = this.outline;
    if (form !== 'interface')
      return `${modifiers}type ${name} = ${[...bases, body].join(' & ')}${manner.semicolon}`;
    return `${modifiers}interface ${name}${bases.length > 0 ? ` extends ${bases.join(', ')}` : ''} ${body}`;
  }

  private declareUnion(name: string, alternatives: readonly Alternative[]): string {
    const { outline } = this;
    const texts = alternatives.flatMap((one) =>
      one.kind === 'text' ? [one.text] : one.members.map(({ text }) => text),
    );
    const { declared, passed } = genericsFor(texts.join(), outline);
    const head = `${outline.modifiers}type ${name}${declared} =`;
    this.supporting.push(head + unionAfter(head, alternatives, outline) + outline.manner.semicolon);
    return name + passed;
  }
}
