import { type AllocatorName, ConfigError } from '../machine/config';
import type { AllocatorModel } from './allocator';
import { SLUB } from './slub/slub';

export function allocatorModel(name: AllocatorName): AllocatorModel {
  const models: Partial<Record<AllocatorName, AllocatorModel>> = { slub: SLUB };
  const model = models[name];
  if (!model) throw new ConfigError(`${name} is not modelled`);
  return model;
}
