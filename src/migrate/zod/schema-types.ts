import type { Codebase } from '../../project/codebase';
import type { Subject } from '../../subjects/subject';
import type { GroupField, Outline } from '../outline';
import { quoted } from '../text/manner';
import { isFromZod } from './schema';

/** The fields of an inferred type are declared with their schemas. This gives them the types of their values. */
export function withSchemaTypes(codebase: Codebase, subject: Subject, outline: Outline): Outline {
  const checker = codebase.source(subject.file)?.checker;
  if (!checker || !isFromZod(subject)) return outline;
  const inferred = checker.getTypeAtLocation(subject.nameNode);
  const typesOf = (field: string): Pick<GroupField, 'type' | 'presentType'> => {
    const property = inferred.getProperty(field);
    const printed = property ? checker.typeToString(checker.getTypeOfSymbol(property)) : '';
    const [, plain, isNullable = ''] =
      /^((?:string|number|boolean|bigint)(?:\[\])?)( \| null)?( \| undefined)?$/.exec(printed) ?? [];
    if (plain !== undefined) return { type: plain + isNullable, presentType: plain };
    const type = `${outline.name}[${quoted(field, outline.manner)}]`;
    return { type, presentType: /\| (null|undefined)$/.test(printed) ? `NonNullable<${type}>` : type };
  };
  const shared = subject.fields
    .filter(({ name }) => !outline.group.some(({ field }) => field === name))
    .map(({ name }, at) => ({ name, member: outline.shared[at] }));
  return {
    ...outline,
    group: outline.group.map((field) => ({ ...field, ...typesOf(field.field) })),
    shared: shared.flatMap(({ name, member }) =>
      member ? [{ ...member, text: member.text.replace(/: [^]*/, () => `: ${typesOf(name).type}`) }] : [],
    ),
  };
}
