import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Icon } from '../../../../ui/icon.tsx';
import { useAction } from '../context.ts';
import { type Props, toRecords, toText, type UiNode } from '../tree.ts';
import { Caption, Glyph, Pressable } from './content.tsx';

function Branch({ item }: { item: Props }): JSX.Element {
  const { run } = useAction();
  const [isOpen, setOpen] = useState(Boolean(item.expanded));
  const hasChildren = toRecords(item.children).length > 0;
  function onClick(): void {
    setOpen(!isOpen);
    void run(item.on_click);
  }
  return (
    <li>
      <Pressable
        class="ds-imp-item-main"
        expanded={hasChildren ? isOpen : undefined}
        onClick={(hasChildren || Boolean(item.on_click)) && onClick}
      >
        {hasChildren && <Icon name="forward" size={14} />}
        <Glyph name={item.icon} />
        <span class="ds-imp-header">{toText(item.label)}</span>
        <Caption value={item.badge} />
      </Pressable>
      {hasChildren && isOpen && <Tree props={{ nodes: item.children }} />}
    </li>
  );
}

export function Tree({ props }: Pick<UiNode, 'props'>): JSX.Element {
  return (
    <ul class="ds-imp-tree" aria-label={toText(props.label) || undefined}>
      {toRecords(props.nodes).map((item, position) => (
        <Branch key={toText(item.id ?? position)} item={item} />
      ))}
    </ul>
  );
}
