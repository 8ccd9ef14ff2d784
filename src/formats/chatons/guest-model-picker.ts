interface Model {
  id: string;
  provider: string;
  key: string;
  /** Starred by the user. */
  scoped?: boolean;
}

interface Options {
  host: HTMLElement;
  onChange?(key: string): void;
  labels?: { noModels?: string };
}

/** One native list, with the starred models first. */
export function createModelPicker({ host, onChange, labels }: Options): object {
  const select = Object.assign(document.createElement('select'), {
    className: 'ce-select',
    ariaLabel: 'Model',
  });
  select.onchange = () => onChange?.(select.value);
  let requestedKey: string | null = null;

  function setSelected(key: string | null): void {
    requestedKey = key;
    select.selectedIndex = Math.max(
      0,
      [...select.options].findIndex(({ value }) => value === key),
    );
  }

  function setModels(models: Model[]): void {
    const selected = select.value || requestedKey;
    const ordered = models.toSorted((a, b) => Number(b.scoped === true) - Number(a.scoped === true));
    const options = ordered.map(({ id, provider, key }) => new Option(`${id} (${provider})`, key));
    select.disabled = options.length === 0;
    select.replaceChildren(
      ...(select.disabled ? [new Option(labels?.noModels ?? 'No models', '')] : options),
    );
    setSelected(selected);
  }

  setModels([]);
  host.append(select);
  return { setModels, setSelected, getSelected: () => select.value || null, destroy: () => select.remove() };
}
