// Before:  @Serializable data class Book(val authors: List<Author>)
// After:   @Serializable data class Book(val authors: List<Author> = emptyList())
import type { Declaration, Field, Unit } from '../../languages/syntax';
import { code } from '../report';
import type { Reading } from './change';

const DECODED = /\b(Serializable|JsonClass|Codable|Decodable)\b/;

/** A field of a type that is decoded from outside data may now be missing. */
export function loosenedFields(before: Unit, after: Unit): Reading[] {
  return after.declarations.filter(isDecoded).flatMap(({ path, name, fields }) => {
    const old = before.declarations.find((declaration) => declaration.path === path)?.fields ?? [];
    return fields.flatMap((added): Reading[] => {
      const field = old.find((each) => each.name === added.name);
      if (!field || mayBeMissing(field) || !mayBeMissing(added)) return [];
      const full = `${name}.${field.name}`;
      return [
        {
          kind: 'external-shape',
          about: { name: full, names: [path, field.name], typeDepth: 1, span: field },
          added,
          symptom: 'absence',
          isPartial: true,
          invalidState: `The data comes without ${code(field.name)}, and decoding it fails.`,
          weakness: `${code(full)} was required, as the app would like it, and not as the data really is.`,
          stricterDesign: `Let ${code(name)} say only what the source promises, and turn it into a domain type in one function.`,
          benefit:
            'What may be missing is settled in one place, and the rest of the code keeps a strict type.',
        },
      ];
    });
  });
}

function isDecoded({ form, modifiers, bases }: Declaration): boolean {
  return form === 'pydantic' || DECODED.test([modifiers, ...bases].join(' '));
}

function mayBeMissing({ presentType, initial }: Field): boolean {
  return presentType !== undefined || initial !== undefined;
}
