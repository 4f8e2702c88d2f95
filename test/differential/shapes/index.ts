import { calls } from './calls';
import { constructions } from './constructions';
import { crossings } from './crossings';
import { flows } from './flows';
import { guards } from './guards';
import { members, setters } from './members';
import { reads } from './reads';
import type { Shapes } from './shape';
import { types } from './types';
import { updates } from './updates';

export const TABLES = {
  constructions,
  updates,
  reads,
  guards,
  flows,
  types,
  crossings,
  members,
  setters,
  calls,
};

export const SHAPES: Shapes = Object.assign({}, ...Object.values(TABLES));
