import type { Kernel } from '../kernel/kernel';
import type { Handlers } from '../protocol';
import { parseAddress } from './attention';
import { allCaches, cacheTable } from './cache-table';
import { diagramView } from './diagram';
import { memoryView } from './memory-map';
import { objectView } from './object';
import { pathView } from './path';
import type { ViewRequests } from './protocol';
import { cacheSets } from './slab/cache-sets';
import { Survey } from './survey';
import { timelineView } from './timeline';
import { usagePlot } from './usage-plot';

/** What the views need of a session. */
export interface Watched {
  readonly kernel: Kernel;
  /** The kernel at the furthest step reached. */
  readonly latest: Kernel;
  state(): { revision: number };
}

export function viewHandlers({ session }: { session: Watched }): Handlers<ViewRequests> {
  // The panes that are open all ask after each change, and share what has been read.
  let last: { revision: number; survey: Survey } | undefined;
  function survey(): Survey {
    const { revision } = session.state();
    if (last?.revision !== revision || last.survey.k !== session.kernel)
      last = { revision, survey: new Survey(session.kernel) };
    return last.survey;
  }

  return {
    'view.diagram': (params) => diagramView(survey(), params),
    'view.path': (params) => pathView(survey(), params),
    'view.object': ({ address, struct }) => objectView(survey(), parseAddress(address), struct),
    'view.timeline': (params) => timelineView(survey(), session.latest, params),
    'view.memory': (params) => memoryView(survey(), params),
    'view.caches': (params) => cacheTable(survey(), params),
    'view.cacheNames': () => allCaches(survey()).map((cache) => survey().nameOf(cache)),
    'view.cacheSets': (params) => cacheSets(survey(), params),
    'view.usage': (params) => usagePlot(survey(), params),
  };
}
