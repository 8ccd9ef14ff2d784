import type { JSX, Ref } from 'preact';
import { Icon, type IconName } from './icon.tsx';

interface IconButtonProps {
  /** One of the shared icons, or a feature's own. */
  icon: IconName | JSX.Element;
  /** The button's accessible name and tooltip. */
  label: string;
  small?: boolean;
  /** Omits the round background. */
  quiet?: boolean;
  /** Makes the button a toggle, with this state. */
  pressed?: boolean;
  class?: string;
  ref?: Ref<HTMLButtonElement>;
  onClick(): unknown;
}

export function IconButton(props: IconButtonProps): JSX.Element {
  const { icon, label, small, quiet } = props;
  const modifiers = [small && 'ds-button-small', quiet && 'ds-button-quiet', props.class].filter(Boolean);
  return (
    <button
      ref={props.ref}
      type="button"
      class={['ds-button ds-button-icon', ...modifiers].join(' ')}
      aria-label={label}
      aria-pressed={props.pressed}
      title={label}
      onClick={() => props.onClick()}
    >
      {typeof icon === 'string' ? <Icon name={icon} size={small ? 15 : 17} /> : icon}
    </button>
  );
}
