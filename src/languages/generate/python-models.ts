import { freeName } from '../../migrate/text/names';
import type { TypeParameter } from '../syntax';
import { parametersFor, snakeCase, typeOfSlot, type Case, type Slot } from './cases';
import { angled, indented, type Lines } from './printing';
import type { Sketch } from './sketch';

const BUILT_IN = /^(\W|bool|int|float|str|bytes|None|object)*$/;

/** Declares Python's states as the same kind of model as the old type, and notes what they import. */
export class PythonModels {
  readonly imports = new Map<string, Set<string>>();
  /** What tells dictionaries and Pydantic models apart. */
  readonly tag: string;
  readonly sumType: string;
  /** In the order in which the union mentions them, which is the order in which an alias takes them. */
  private readonly used: readonly TypeParameter[];
  private readonly hasNewGenerics: boolean;

  constructor(
    private readonly sketch: Sketch,
    private readonly cases: readonly Case[],
  ) {
    this.tag = freeName(['state', 'kind', 'tag'], (name) =>
      cases.some(({ data }) => data.some((slot) => slot.name === name)),
    );
    this.used = [...new Set(cases.flatMap(({ data }) => parametersFor(sketch, data)))];
    this.sumType = sketch.sumName + applied(this.used);
    this.hasNewGenerics = !/\bGeneric\[/.test(sketch.modifiers);
  }

  /** Imports a name, or without one the module, and gives it back. */
  use(module: string, name = ''): string {
    this.imports.set(module, (this.imports.get(module) ?? new Set()).add(name));
    return name || module;
  }

  attrs(): string {
    return this.use(this.sketch.traits.includes('attrs-namespace') ? 'attrs' : 'attr');
  }

  nameOf({ name }: Case): string {
    return this.sketch.sumName + name;
  }

  tagOf({ name }: Case): string {
    return `"${snakeCase(name)}"`;
  }

  /** Only the newer syntax declares type parameters on the spot. */
  declared(parameters: readonly TypeParameter[]): string {
    return this.hasNewGenerics
      ? angled(
          parameters.map(({ text }) => text),
          '[',
          ']',
        )
      : '';
  }

  declare(one: Case): string[] {
    const own = parametersFor(this.sketch, one.data);
    const generic =
      this.hasNewGenerics || own.length === 0 ? [] : [this.use('typing', 'Generic') + applied(own)];
    const { decorator, base, options = [], tag } = this.kindOf(one);
    const bases = angled([...(base ? [base] : []), ...generic, ...options], '(', ')');
    const body = [...(tag ? [tag] : []), ...one.data.map((slot) => `${slot.name}: ${this.annotation(slot)}`)];
    return [
      ...(decorator ? [decorator] : []),
      `class ${this.nameOf(one)}${this.declared(own)}${bases}:`,
      ...indented(body.length > 0 ? body : ['pass']),
    ];
  }

  union(): string[] {
    const members = this.cases.map((one) => this.nameOf(one) + applied(parametersFor(this.sketch, one.data)));
    const declared = this.declared(this.used);
    const head = declared ? `type ${this.sketch.sumName}${declared} = ` : `${this.sketch.sumName} = `;
    if (this.sketch.traits.includes('old-python')) {
      return [
        `${head}${this.use('typing', 'Union')}[`,
        ...indented(members.map((member) => `${member},`)),
        ']',
      ];
    }
    const line = head + members.join(' | ');
    return line.length <= 88
      ? [line]
      : [`${head}(`, ...indented(members.map((member, at) => (at > 0 ? `| ${member}` : member))), ')'];
  }

  private kindOf(one: Case): { decorator?: string; base?: string; options?: Lines; tag?: string } {
    const { form, traits } = this.sketch;
    const tag = (): string => `${this.tag}: ${this.use('typing', 'Literal')}[${this.tagOf(one)}]`;
    switch (form) {
      case 'attrs':
        return { decorator: `@${this.attrs()}.frozen` };
      case 'typed-dict':
        return { base: this.use('typing', 'TypedDict'), tag: tag() };
      case 'pydantic': {
        const options = traits.includes('loose-pydantic') ? ['arbitrary_types_allowed=True'] : [];
        return { base: this.use('pydantic', 'BaseModel'), options, tag: `${tag()} = ${this.tagOf(one)}` };
      }
      default:
        return { decorator: `@${this.use('dataclasses', 'dataclass')}(frozen=True)` };
    }
  }

  private annotation(slot: Slot): string {
    const { form, traits } = this.sketch;
    const { kind, field } = slot;
    const written = typeOfSlot(slot);
    const quoted = /^(["'])([^]*)\1$/.exec(written)?.[2];
    const plain = quoted ?? (written || this.use('typing', 'Any'));
    const lacksNone = kind === 'declared' && written !== '' && field.presentType === field.type;
    const orNone = (): string =>
      traits.includes('old-python') || /["']/.test(plain)
        ? `${this.use('typing', 'Optional')}[${plain}]`
        : `${plain} | None`;
    const type = lacksNone ? orNone() : plain;
    // An annotation inside `__init__` is never evaluated, so its names may not exist when the module loads.
    const isUnevaluated =
      form === 'class' && written !== '' && !BUILT_IN.test(type) && !traits.includes('lazy-annotations');
    if (quoted === undefined && !isUnevaluated) return type;
    return type.includes('"') ? `'${type}'` : `"${type}"`;
  }
}

function applied(parameters: readonly TypeParameter[]): string {
  return angled(
    parameters.map(({ name }) => name),
    '[',
    ']',
  );
}
