import { batch } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Json } from '../../common/json.ts';
import type { Registry } from '../../registry/types.ts';
import { readShuffle } from '../../services/desktop/prefs.ts';
import { Button } from '../../ui/controls.tsx';
import { FileButton } from '../../ui/file-button.tsx';
import { useImageUrl } from '../../ui/use-image-url.ts';
import type { DesktopContext } from '../context.ts';
import { findInstalled, listInstalled, type RecordOfType } from '../installed.ts';
import { BUILT_IN_WALLPAPERS, drawWallpaper } from '../wallpaper/built-in.ts';
import { openPhotoStore, type Photo } from '../wallpaper/photo-store.ts';
import { getWallpaperId, PHOTO_ID } from '../wallpaper/still-pref.ts';
import { Choice } from './choice.tsx';
import { readPhoto } from './read-photo.ts';
import { useTask } from './use-task.tsx';

const GROUP = 'wallpaper';

export function WallpaperPicker({ desktop }: { desktop: DesktopContext }): JSX.Element {
  const { registry, toasts } = desktop;
  const store = registry.getService(openPhotoStore);
  const photo = store.photo.value;
  const task = useTask();
  const hasScene = !!findInstalled(registry, 'scene', registry.prefs.get('scene'));
  const isShown = (id: string | undefined): boolean => !hasScene && getWallpaperId(registry) === id;

  const addPhoto = (file: File): Promise<void> =>
    task.run('Preparing your photo…', 'The wallpaper was not changed', async () => {
      const next = await readPhoto(file);
      await store.save(next);
      showPhoto(registry, next);
    });
  const removePhoto = (removed: Photo): Promise<void> =>
    task.run('', 'The photo was not removed', async () => {
      const wasShown = isShown(PHOTO_ID);
      await store.save(undefined);
      if (getWallpaperId(registry) === PHOTO_ID) registry.prefs.set('wallpaper', undefined);
      const undo = (): Promise<void> =>
        task.run('', 'The photo was not brought back', async () => {
          await store.save(removed);
          if (wasShown) showPhoto(registry, removed);
        });
      toasts.show('Photo removed', { action: { label: 'Undo', isUndo: true, run: undo } });
      // The button that had the focus is gone.
      fieldset.current?.querySelector<HTMLElement>(':checked, .ds-button')?.focus();
    });
  const fieldset = useRef<HTMLFieldSetElement>(null);
  useEffect(() => acceptDrops(fieldset.current?.closest('dialog'), addPhoto), []);

  return (
    <fieldset ref={fieldset}>
      <legend>Wallpaper</legend>
      <div class="ds-choices">
        <Choice
          group={GROUP}
          label="Hills"
          checked={isShown(undefined)}
          onChoose={() => showStill(registry, undefined)}
        >
          <span class="ds-hills" />
        </Choice>
        {BUILT_IN_WALLPAPERS.map((wallpaper) => {
          const { id, name, light, dark } = wallpaper;
          const choose = (): void => showStill(registry, { id, light: light[1], dark: dark[1] });
          return (
            <Choice key={id} group={GROUP} label={name} checked={isShown(id)} onChoose={choose}>
              <img src={drawWallpaper(wallpaper, registry.theme.mode.value)} alt="" />
            </Choice>
          );
        })}
        {photo && (
          <Choice
            group={GROUP}
            label="Your photo"
            checked={isShown(PHOTO_ID)}
            onChoose={() => showPhoto(registry, photo)}
          >
            <img src={photo.url} alt="" />
          </Choice>
        )}
        {listInstalled(registry, 'scene').map((scene) => (
          <SceneChoice key={scene.manifest.slug} desktop={desktop} scene={scene} />
        ))}
      </div>
      <div class="ds-settings-buttons">
        <FileButton accept="image/*" onFiles={([file]) => addPhoto(file)}>
          {photo ? 'Change photo' : 'Choose a photo'}
        </FileButton>
        {photo && (
          <Button icon="trash" onClick={() => removePhoto(photo)}>
            Remove photo
          </Button>
        )}
        <Button
          icon="bag"
          onClick={() => {
            desktop.settingsSection.value = undefined;
            desktop.openShop({ page: 'scene' });
          }}
        >
          Get moving wallpapers
        </Button>
      </div>
      {task.status}
      <p>You can also drop a photo on this window. It is kept with the rest of your desktop.</p>
    </fieldset>
  );
}

function SceneChoice({
  desktop: { installer, registry },
  scene,
}: {
  desktop: DesktopContext;
  scene: RecordOfType<'scene'>;
}): JSX.Element {
  const { manifest } = scene;
  const url = useImageUrl(installer, scene, manifest.preview ?? manifest.wallpaper);
  return (
    <Choice
      group={GROUP}
      label={manifest.label}
      checked={registry.inUse(manifest)}
      onChoose={() => registry.use(manifest.slug)}
    >
      {url ? <img src={url} alt="" /> : <span style={{ backgroundColor: manifest.fallbackColor }} />}
    </Choice>
  );
}

function showPhoto(registry: Registry, { color, preview }: Photo): void {
  showStill(registry, { id: PHOTO_ID, light: color, dark: color, preview });
}

/** A scene would cover the still wallpaper, and shuffling would bring one back, so both are switched off. */
function showStill({ prefs }: Registry, wallpaper: Json | undefined): void {
  batch(() => {
    prefs.set('wallpaper', wallpaper);
    prefs.set('scene', undefined);
    const shuffle = readShuffle(prefs.get('shuffle'));
    if (shuffle.enabled) prefs.set('shuffle', { ...shuffle, enabled: false });
  });
}

/** Takes the files that are dropped on `target`, which the Shop would try to install. Returns the teardown. */
function acceptDrops(target: HTMLElement | null | undefined, onFile: (file: File) => unknown): () => void {
  const controller = new AbortController();
  function onDrag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    target?.toggleAttribute('data-dropping', event.type === 'dragover');
    const [file] = event.dataTransfer.files;
    if (event.type === 'drop' && file) onFile(file);
  }
  for (const type of ['dragover', 'dragleave', 'drop'] as const)
    target?.addEventListener(type, onDrag, controller);
  return () => controller.abort();
}
