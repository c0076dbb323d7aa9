/** Measures the built lab beside real Linux under QEMU, and prints the tables of docs/performance.md. */
import { cpus } from 'node:os';
import { isKernelBuilt } from '../oracle/recorder';
import { measureConsole, measureScaling } from './console';
import { measurePeer } from './peer';
import { scalingTable, targetsTable } from './report';
import { measureWindow } from './window';

const RUNS = 5;

// Where this is set, Node spends tens of milliseconds on certificates before it runs any program.
delete process.env.NODE_EXTRA_CA_CERTS;

console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}.\n`);
const hasPeer = isKernelBuilt('slub');
if (!hasPeer)
  console.log('The reference kernel is not built ("oracle/build-kernel slub"), so the lab is measured ALONE.\n');

const peer = hasPeer ? await measurePeer(RUNS) : undefined;
console.log(`${targetsTable(await measureConsole(RUNS), await measureWindow(RUNS), peer)}\n`);
console.log(scalingTable(await measureScaling()));
