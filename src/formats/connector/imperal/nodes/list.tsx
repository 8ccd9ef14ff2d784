import { Fragment, type JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { normalizeForSearch } from '../../../../common/search-text.ts';
import { Button } from '../../../../ui/controls.tsx';
import { Icon } from '../../../../ui/icon.tsx';
import { useShowMore } from '../../../../ui/show-more.tsx';
import { useAction } from '../context.ts';
import { isNode, type Props, toLength, toNumber, toRecords, toText, type UiNode } from '../tree.ts';
import { Caption, Glyph, NodeView } from './content.tsx';
import { toAction } from './list-item.tsx';
import { ROWS_AT_A_TIME } from './table.tsx';
import './list.css';

/** Runs `on_end_reached` when it scrolls into view, once for each length of the list. */
function LoadMore({ props, length }: { props: Props; length: number }): JSX.Element {
  const { run, isBusy } = useAction();
  const ref = useRef<HTMLDivElement>(null);
  const load = useRef(() => {});
  load.current = () => void run(props.on_end_reached, { isInPlace: true });
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => {
      if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
      observer.disconnect();
      load.current();
    });
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, [length]);
  return (
    <div ref={ref} class="ds-imp-list-footer">
      <Button small variant="quiet" disabled={isBusy} onClick={() => load.current()}>
        Load more
      </Button>
    </div>
  );
}

function Pager({
  page,
  count,
  onChange,
}: {
  page: number;
  count: number;
  onChange(page: number): void;
}): JSX.Element {
  return (
    <>
      <Button
        small
        label="Previous page"
        icon="back"
        disabled={page === 0}
        onClick={() => onChange(page - 1)}
      >
        {null}
      </Button>
      <Caption value={`${page + 1} of ${count}`} />
      <Button
        small
        label="Next page"
        icon="forward"
        disabled={page === count - 1}
        onClick={() => onChange(page + 1)}
      >
        {null}
      </Button>
    </>
  );
}

export function List({ props }: UiNode): JSX.Element {
  const { run, isBusy } = useAction();
  const [query, setQuery] = useState('');
  const [wantedPage, setPage] = useState(0);
  const [checked, setChecked] = useState<string[]>([]);
  const all = toRecords(props.items).map(
    (item): UiNode => (isNode(item) ? item : { type: 'ListItem', props: item }),
  );
  const found = all.filter(({ props: { title, subtitle, meta } }) =>
    normalizeForSearch([title, subtitle, meta].map(toText).join(' ')).includes(normalizeForSearch(query)),
  );
  const pageSize = Math.max(0, toNumber(props.page_size, 0)) || Math.max(1, found.length);
  const pageCount = Math.max(1, Math.ceil(found.length / pageSize));
  const page = Math.min(wantedPage, pageCount - 1);
  const [shown, more] = useShowMore(found.slice(page * pageSize, (page + 1) * pageSize), ROWS_AT_A_TIME);
  const selected = checked.filter((id) => all.some((item) => toText(item.props.id) === id));
  const total = toNumber(props.total_items, 0);
  const showsEnd = !query && !more && page === pageCount - 1;
  const getGroup = (item?: UiNode): string => toText(item?.props[toText(props.grouped_by)]);
  const searchLabel = toText(props.search_placeholder) || 'Search';
  const summary = [total > 0 && `${total} in all`, toText(props.extra_info)].filter(Boolean).join(' · ');

  async function runBulk(entry: Props): Promise<void> {
    if (await run(toAction(entry), { params: { message_ids: selected }, confirm: entry.confirm }))
      setChecked([]);
  }

  return (
    <div class="ds-imp-stack ds-imp-section ds-imp-list">
      {props.title && <h3>{toText(props.title)}</h3>}
      {props.searchable && (all.length > 0 || query) && (
        <label class="ds-search">
          <Icon name="search" size={16} />
          <input
            class="ds-field"
            type="search"
            aria-label={searchLabel}
            placeholder={searchLabel}
            value={query}
            onInput={(event) => setQuery(event.currentTarget.value)}
          />
        </label>
      )}
      {selected.length > 0 && (
        <div class="ds-imp-row">
          <Caption value={`${selected.length} selected`} />
          {toRecords(props.bulk_actions).map((entry, position) => (
            <Button key={position} small disabled={isBusy} onClick={() => runBulk(entry)}>
              <Glyph name={entry.icon} />
              {toText(entry.label)}
            </Button>
          ))}
        </div>
      )}
      <ul style={{ maxHeight: toLength(props.max_height) }}>
        {shown.map((item, position) => {
          const id = toText(item.props.id ?? position);
          const toggle = () =>
            setChecked(selected.includes(id) ? selected.filter((other) => other !== id) : [...selected, id]);
          return (
            <Fragment key={id}>
              {getGroup(item) && getGroup(item) !== getGroup(shown[position - 1]) && (
                <li class="ds-imp-group">{getGroup(item)}</li>
              )}
              <li>
                {props.selectable && (
                  <input
                    type="checkbox"
                    aria-label={`Select ${toText(item.props.title)}`}
                    checked={selected.includes(id)}
                    onChange={toggle}
                  />
                )}
                <NodeView node={item} />
              </li>
            </Fragment>
          );
        })}
        {shown.length === 0 && (
          <li class="ds-imp-empty">
            {query ? 'Nothing matches.' : toText(props.empty_text) || 'Nothing here yet.'}
          </li>
        )}
        {more && <li class="ds-imp-list-footer">{more}</li>}
        {props.on_end_reached && showsEnd && (total === 0 || all.length < total) && (
          <li>
            <LoadMore props={props} length={all.length} />
          </li>
        )}
      </ul>
      {(pageCount > 1 || summary) && (
        <div class="ds-imp-list-footer">
          <Caption value={summary} />
          {pageCount > 1 && <Pager page={page} count={pageCount} onChange={setPage} />}
        </div>
      )}
    </div>
  );
}
