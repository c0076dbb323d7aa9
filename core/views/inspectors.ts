import type { AllocatorName } from '../machine/config';
import type { Inspector } from './inspector';
import { SlubInspector } from './slub/inspector';
import type { Survey } from './survey';

const INSPECTORS: Partial<Record<AllocatorName, new (survey: Survey) => Inspector>> = { slub: SlubInspector };

export function inspectorFor(survey: Survey): Inspector {
  const { allocator } = survey.k.config;
  const Made = INSPECTORS[allocator];
  if (!Made) throw new Error(`${allocator} has no inspector`);
  return new Made(survey);
}
