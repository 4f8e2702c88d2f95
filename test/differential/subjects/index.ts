import type { Trait } from '../model';
import { TABLES } from '../shapes';
import type { Shapes } from '../shapes/shape';
import { classProgram } from './class';
import { hookProgram } from './hook';
import { objectProgram } from './object';
import { parametersProgram } from './parameters';
import type { Assemble } from './subject';

/** `shaped` is a style at random, in shapes that a user could choose. */
export const TRIALS = ['auto', 'keep', 'tag', 'boundary', 'shaped'] as const;
export type Trial = (typeof TRIALS)[number];

export type SubjectName = 'object' | 'class' | 'hook' | 'parameters';

interface Subject {
  assemble: Assemble;
  /** Each table of shapes, and its weight. */
  tables: [Shapes, number][];
  lacks: Trait[];
  trials: readonly Trial[];
}

const { constructions, updates, reads, guards, flows, types, crossings, members, setters, calls } = TABLES;
const OF_TYPES: Trait[] = [
  'alias',
  'shared',
  'base',
  'merged',
  'method',
  'generic',
  'readonly',
  'takenNames',
  'comments',
  'neverHelper',
  'barrel',
];
const OF_CLASSES: Trait[] = ['publicFields', 'constructed'];

export const SUBJECTS: Record<SubjectName, Subject> = {
  object: {
    assemble: objectProgram,
    tables: [
      [constructions, 4],
      [updates, 4],
      [reads, 5],
      [guards, 4],
      [flows, 3],
      [types, 2],
      [crossings, 1],
    ],
    lacks: OF_CLASSES,
    trials: TRIALS,
  },
  class: {
    assemble: classProgram,
    tables: [
      [members, 7],
      [flows, 2],
      [updates, 3],
      [reads, 5],
      [guards, 5],
      [crossings, 1],
    ],
    lacks: [...OF_TYPES, 'twoFiles'],
    trials: ['auto', 'keep', 'tag'],
  },
  hook: {
    assemble: hookProgram,
    tables: [
      [members, 6],
      [setters, 4],
      [reads, 5],
      [guards, 5],
    ],
    lacks: [...OF_TYPES, ...OF_CLASSES, 'twoFiles', 'optionalFlags'],
    trials: ['auto', 'keep', 'tag'],
  },
  parameters: {
    assemble: parametersProgram,
    tables: [
      [calls, 4],
      [reads, 3],
      [guards, 2],
    ],
    lacks: [...OF_TYPES, ...OF_CLASSES, 'enum', 'mixedAbsence'],
    trials: ['auto'],
  },
};
