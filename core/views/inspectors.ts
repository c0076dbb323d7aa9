import type { AllocatorName } from '../machine/config';
import type { Inspector } from './inspector';
import { SlabInspector } from './slab/inspector';
import { SlobInspector } from './slob/inspector';
import { SlubInspector } from './slub/inspector';
import type { Survey } from './survey';

const INSPECTORS: Record<AllocatorName, new (survey: Survey) => Inspector> = {
  slub: SlubInspector,
  slab: SlabInspector,
  slob: SlobInspector,
};

export function inspectorFor(survey: Survey): Inspector {
  return new INSPECTORS[survey.k.config.allocator](survey);
}
