import { constructions } from './constructions';
import { crossings } from './crossings';
import { guards } from './guards';
import { reads } from './reads';
import type { Shapes } from './shape';
import { types } from './types';
import { updates } from './updates';

/** Each table, and how many of every 20 pieces come from it. */
export const TABLES: [Shapes, number][] = [
  [constructions, 4],
  [updates, 4],
  [reads, 5],
  [guards, 4],
  [types, 2],
  [crossings, 1],
];

export const SHAPES: Shapes = Object.assign({}, ...TABLES.map(([table]) => table));
