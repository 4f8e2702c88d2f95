import type { Place } from '../../model/analysis';
import type { Move } from '../../model/facts';
import { placeIn } from '../parse';
import type { Code, Routine, Span, Unit } from '../syntax';
import { Assumptions } from './assumptions';
import { Logic } from './logic';
import type { Subject } from './subject';
import { Surveyor } from './survey';
import type { Uses } from './uses';
import type { Site, Typer } from './typer';

/** What the readers of one subject share, and what they have found so far. */
export class Reading {
  readonly surveyor: Surveyor;
  readonly logic: Logic;
  readonly assumptions: Assumptions;
  /** The constructions and writes that some run has taken care of. */
  readonly done = new Set<Code>();
  readonly moves: Move[] = [];
  readonly testMoves: Move[] = [];
  private readonly surveyed = new Map<Routine, Uses>();
  private readonly places = new Map<string, Place>();
  private readonly seenMoves = new Set<string>();

  constructor(
    readonly subject: Subject,
    readonly typer: Typer,
    methods: readonly Site[],
  ) {
    this.surveyor = new Surveyor(subject, typer, methods);
    this.logic = new Logic(typer, this.surveyor, (site) => this.usesOf(site));
    this.assumptions = new Assumptions(subject.axes);
  }

  usesOf(site: Site): Uses {
    const uses = this.surveyed.get(site.routine) ?? this.surveyor.survey(site);
    this.surveyed.set(site.routine, uses);
    return uses;
  }

  /** The same object for the same spot: the model tells sites apart by that. */
  placeOf(unit: Unit, span: Span): Place {
    const key = `${unit.file} ${span.start} ${span.end}`;
    const place = this.places.get(key) ?? placeIn(unit, span);
    this.places.set(key, place);
    return place;
  }

  addMove(move: Move, isTest: boolean): void {
    const { place, fresh, from, to, guessed, after } = move;
    const key = JSON.stringify([place.file, place.start, isTest, fresh, from, to, guessed, after?.written]);
    if (this.seenMoves.has(key)) return;
    this.seenMoves.add(key);
    (isTest ? this.testMoves : this.moves).push(move);
  }
}
