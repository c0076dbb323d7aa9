/** The entry of both the machine's process and the machine's thread, which that process starts. */
import { isMainThread } from 'node:worker_threads';
import { useCodeCache } from '../code-cache/loader';

useCodeCache();
void (isMainThread ? import('./machine-process') : import('./machine-thread'));
