import { join } from 'node:path';
import { BrowserWindow, app } from 'electron';
import { version } from '../package.json';
import { StateStore, dataFolder } from '../host/files/state-store';
import { lockDown, servePage } from './security';
import { openWindow } from './window';

async function start(): Promise<void> {
  const stores = { page: new StateStore(), main: new StateStore(join(dataFolder(), 'desktop')) };
  lockDown();
  app.on('second-instance', () => BrowserWindow.getAllWindows()[0]?.show());
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    // The last keystrokes may still be on their way to the disk.
    event.preventDefault();
    void Promise.all([stores.page.settled(), stores.main.settled()]).then(() => app.exit());
  });
  await app.whenReady();
  app.setAboutPanelOptions({ applicationName: 'SLUB Lab', applicationVersion: version, copyright: 'MIT licence' });
  servePage();
  await openWindow(stores);
}

app.setName('SLUB Lab');
app.setPath('userData', join(dataFolder(), 'chromium'));
if (app.requestSingleInstanceLock()) void start();
else app.quit();
