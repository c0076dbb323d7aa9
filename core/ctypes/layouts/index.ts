import type { MachineConfig } from '../../machine/config';
import { TypeTable } from '../type-table';
import { BASIC_TYPES, ZONE_TYPES } from './common';
import { pageTypes } from './page';

const tables = new Map<string, TypeTable>();

/** The one table of layouts of a kernel. Boots of the same build share it, and with it their compiled handles. */
export function kernelTypes(config: MachineConfig, allocatorTypes: string): TypeTable {
  const source = BASIC_TYPES + pageTypes(config.kernel) + ZONE_TYPES + allocatorTypes;
  let table = tables.get(source);
  if (!table) tables.set(source, (table = new TypeTable().declare(source)));
  return table;
}
