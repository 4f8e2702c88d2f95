import { byWorth } from '../engine/finding';
import type { Findings, OnProgress, Selection } from '../engine/requests';
import type { Analysis } from '../model/analysis';
import { infer } from '../model/infer';
import { InputError } from '../model/input-error';
import type { Choices, Plan } from '../model/plan';
import { tooLargeMessage } from '../project/limits';
import { normalize } from '../project/paths';
import { planGeneration } from './generate/plan';
import type { Sketch } from './generate/sketch';
import { sketchOf } from './generate/sketch-of';
import { requireParser } from './grammars';
import { LANGUAGE_IDS, languageOf } from './language';
import { readFacts, type Study } from './read/read-facts';
import { subjectOf } from './read/subject';
import { Typer } from './read/typer';
import { scanShelf } from './scan';
import type { Sources } from './sources';
import { typeAt } from './target';

/**
 * The engine's requests, for files that `languageOf` knows. Each throws `ParserNeeded` until `loadParser` has
 * finished, but only where it has such a file to read.
 */
export class Languages {
  constructor(readonly sources: Sources) {}

  /** `unparsed` is for one file that is being typed in, and has lost its lenses only for the moment. */
  scan(files: readonly string[], onProgress: OnProgress): Findings & { readonly unparsed: boolean } {
    let unparsed = false;
    const results = LANGUAGE_IDS.flatMap((language) => {
      const own = files.filter((file) => languageOf(file) === language);
      if (own.length === 0) return [];
      const shelf = this.sources.shelf(language, onProgress);
      const wanted = own.filter((file) => shelf.mayHaveFindings(file));
      if (wanted.length > 0) requireParser();
      unparsed =
        files.length === 1 &&
        wanted.some((file) => this.sources.isUnsaved(file) && shelf.unit(file)?.errors[0]);
      return scanShelf(shelf, wanted, onProgress);
    });
    const skipped = files.filter((file) => this.sources.isTooLarge(file));
    return {
      unparsed,
      findings: results.flatMap(({ findings }) => findings).sort(byWorth),
      warnings: [...skipped.map(tooLargeMessage), ...results.flatMap(({ warnings }) => warnings)],
    };
  }

  analyze(selection: Selection, onProgress: OnProgress): { analysis: Analysis; outline: Sketch } {
    const { study, analysis, typer } = this.study(selection, onProgress);
    return { analysis, outline: sketchOf(study, analysis, typer) };
  }

  plan(selection: Selection, choices: Choices, onProgress: OnProgress): Plan {
    const { study, analysis, typer } = this.study(selection, onProgress);
    return planGeneration(study, analysis, choices, typer);
  }

  private study(
    { target, fields }: Selection,
    onProgress: OnProgress,
  ): { study: Study; analysis: Analysis; typer: Typer } {
    const file = normalize(target.file);
    const language = languageOf(file);
    this.sources.require(file);
    requireParser();
    const shelf = language && this.sources.shelf(language, onProgress);
    const unit = shelf?.unit(file);
    if (!shelf || !unit) throw new InputError(`${file} cannot be read.`);
    const typer = new Typer(shelf);
    const study = readFacts(subjectOf(typeAt(unit, target, typer), typer), typer, {
      withTests: true,
      onFile: (done, total) => onProgress({ phase: 'Indexing uses', done, total }),
    });
    return { study, analysis: infer(study.facts, fields), typer };
  }
}
