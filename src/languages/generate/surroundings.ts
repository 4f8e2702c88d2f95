// What the file and the build around a declaration demand of new code.
import { readDecoded, statOf } from '../../project/disk';
import { childOf, folderOf, foldersUpFrom } from '../../project/paths';
import type { Known, Library } from '../read/library';
import type { Trait } from './sketch';

/** The first Java with both records and sealed types. */
export const OLDEST_JAVA = 17;

export function traitsOf({ declaration, unit }: Known, library: Library): Trait[] {
  const { text, file, language } = unit;
  const own = text.slice(declaration.start, declaration.end);
  const uses = (...words: string[]): boolean => words.some((word) => library.filesWith(word).size > 0);
  const where = (traits: Partial<Record<Trait, boolean>>): Trait[] =>
    (Object.keys(traits) as Trait[]).filter((trait) => traits[trait]);
  const name = declaration.name.replaceAll(/\W/g, '.');
  switch (language) {
    case 'python': {
      const pattern = /^\s*(?:requires-python|python_requires|python)\s*=\s*["']?[\^~>= ]*3\.(\d+)/m;
      const minor = Number(setting(file, ['pyproject.toml', 'setup.cfg', 'setup.py'], pattern) ?? Infinity);
      return where({
        'old-python': minor < 10,
        'no-assert-never': minor < 11 && !uses('typing_extensions'),
        'typing-extensions': minor < 11,
        'lazy-annotations': /^from __future__ import .*\bannotations\b/m.test(text),
        'pydantic-1':
          /\bpydantic\.v1\b/.test(text) ||
          (uses('root_validator', 'validator', 'parse_obj') &&
            !uses('model_dump', 'model_validate', 'model_config', 'field_validator')),
        'loose-pydantic':
          /\barbitrary_types_allowed\b/.test(own) ||
          (declaration.bases.join() !== 'BaseModel' && uses('arbitrary_types_allowed')),
        'attrs-namespace': /^(import|from) attrs\b/m.test(text),
      });
    }
    case 'rust':
      return where({
        'old-rust':
          Number(
            setting(file, ['Cargo.toml'], /^edition\s*=\s*"(\d+)"|^(?![^]*\bedition\b)\[package\]()/m) ??
              Infinity,
          ) < 2021,
        'own-result': /\b(use\b[^;]*(\bResult\b|\*)|(type|enum|struct) Result\b)/.test(text),
        'needs-docs': hasLint(file, library, 'warn|deny|forbid', 'missing_docs'),
        'needs-uses': hasLint(file, library, 'deny', 'warnings|unused|dead_code'),
        'own-drop': new RegExp(String.raw`\bDrop for ${name}\b`).test(text),
      });
    case 'kotlin':
      return where({ 'private-constructor': /^[^{]*?\b(private|protected)\s+constructor\b/.test(own) });
    case 'swift':
      return where({
        'own-equality': new RegExp(String.raw`\bfunc\s*==\s*\([^)]*\b(${name}|Self)\b|\bfunc hash\(`).test(
          text,
        ),
      });
    case 'java':
    case 'go':
      return [];
  }
}

/** Whether a crate's attribute or a `Cargo.toml` above a file gives one of some lints one of some levels. */
function hasLint(file: string, library: Library, levels: string, lints: string): boolean {
  const inManifest = new RegExp(String.raw`^(?:${lints})\s*=.*"(${levels})"`, 'm');
  if (setting(file, ['Cargo.toml'], inManifest) !== undefined) return true;
  const attribute = new RegExp(String.raw`^#!\[[^\]]*\b(${levels})\([^)]*\b(${lints})\b`, 'm');
  return (
    [...foldersUpFrom(folderOf(file))]
      .flatMap((folder) => ['lib.rs', 'main.rs', 'mod.rs'].map((name) => childOf(folder, name)))
      .some((root) => attribute.test(library.unit(root)?.text ?? '')) ||
    attribute.test(library.unit(file)?.text ?? '')
  );
}

/** The release that the nearest Maven or Gradle build names, if one does. */
export function javaReleaseOf(file: string): number | undefined {
  const pattern =
    /(?:<(?:maven\.compiler\.(?:source|release)|java\.version|release|source)>|sourceCompatibility[ =]+["']?(?:JavaVersion\.VERSION_)?|JavaLanguageVersion\.of\()(?:1[._])?(\d+)/;
  const release = setting(file, ['pom.xml', 'build.gradle', 'build.gradle.kts'], pattern);
  return release === undefined ? undefined : Number(release);
}

/** What a pattern captures in the nearest build file that has it, within the repository. */
function setting(file: string, names: readonly string[], pattern: RegExp): string | undefined {
  for (const folder of foldersUpFrom(folderOf(file))) {
    for (const name of names) {
      const match = pattern.exec(readDecoded(childOf(folder, name))?.text ?? '');
      if (match) return match.slice(1).join('');
    }
    if (statOf(childOf(folder, '.git'))) break;
  }
  return undefined;
}
