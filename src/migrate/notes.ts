import * as ts from 'typescript/ast';
import * as z from 'zod/mini';
import { crossingsOf } from '../evidence/crossings';
import type { Study } from '../evidence/study';
import type { VariantChoice } from '../model/analysis';
import { listOf } from '../model/describe';
import { RowSpace } from '../model/rows';
import type { Codebase } from '../project/codebase';
import { readLooseJson } from '../project/disk';
import { readManifest } from '../project/manifest';
import { childOf, folderOf, foldersUpFrom, nameOf } from '../project/paths';
import { hasModifier } from '../syntax/nodes';
import { describeRow } from './union/revisions';

/** What the user should know of any migration of a subject: rows that are kept though not meant, and a public API. */
export function notesOn(codebase: Codebase, study: Study, variants: readonly VariantChoice[]): string[] {
  const { analysis, group } = study;
  const space = new RowSpace(group);
  const isKept = ({ when }: VariantChoice): boolean =>
    space.overlaps(
      [when],
      variants.map((variant) => variant.when),
    );
  const published = publishedIn(codebase, study);
  return [
    ...analysis.leaks
      .filter(isKept)
      .map(
        ({ when, warning }) =>
          `The union keeps the leak ${describeRow(group, when)}, so that behaviour stays the same. ${warning}`,
      ),
    ...analysis.tolerated
      .filter(isKept)
      .map(
        ({ when }) =>
          `The union keeps ${describeRow(group, when)}, which only tests or overlapping calls build.`,
      ),
    ...uncheckedNote(codebase, study),
    ...(published === undefined
      ? []
      : [
          `\`${analysis.name}\` is part of the API of the package ${published}. Code outside this workspace may have to change.`,
        ]),
  ];
}

const MOST_NAMED = 5;

function uncheckedNote(codebase: Codebase, study: Study): string[] {
  const unchecked = crossingsOf(codebase, study).filter(({ through }) => through === 'unchecked');
  const names = [...new Set(unchecked.map(({ file }) => file))].map(nameOf);
  if (names.length === 0) return [];
  const more = names.length > MOST_NAMED ? [`${names.length - MOST_NAMED} more`] : [];
  const list = listOf([...names.slice(0, MOST_NAMED), ...more], 'and');
  return [`No compiler checks how these fields are used in ${list}. The values there stay as they are.`];
}

const Private = z.object({ private: z.literal(true) });

/** The package that is not private, and whose index files export the subject. */
function publishedIn(codebase: Codebase, { subject }: Study): string | undefined {
  if (!hasModifier(subject.declaration, ts.SyntaxKind.ExportKeyword)) return undefined;
  const manifest = [...foldersUpFrom(folderOf(subject.file))]
    .map((folder) => readManifest(childOf(folder, 'package.json')))
    .find((found) => found?.name !== undefined);
  if (!manifest || !(manifest.exports ?? manifest.types ?? manifest.typings ?? manifest.main))
    return undefined;
  if (Private.safeParse(readLooseJson(childOf(manifest.folder, 'package.json'))).success) return undefined;
  const entries = codebase.files.filter(
    (file) =>
      file.startsWith(`${manifest.folder}/`) &&
      /^\/(src\/|lib\/)?(index|main)\.[cm]?tsx?$/.test(file.slice(manifest.folder.length)),
  );
  const isExported = entries.some((file) => {
    const checker = codebase.source(file)?.checker;
    const module = checker?.getSymbolOfSourceFile(file);
    return module && checker?.getMemberInModuleExports(module, subject.name);
  });
  return isExported ? manifest.name : undefined;
}
