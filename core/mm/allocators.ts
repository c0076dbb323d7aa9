import type { AllocatorName } from '../machine/config';
import type { AllocatorModel } from './allocator';
import { SLAB } from './slab/slab';
import { SLOB } from './slob/slob';
import { SLUB } from './slub/slub';

const MODELS: Record<AllocatorName, AllocatorModel> = { slub: SLUB, slab: SLAB, slob: SLOB };

export function allocatorModel(name: AllocatorName): AllocatorModel {
  return MODELS[name];
}
