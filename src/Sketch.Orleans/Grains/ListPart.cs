namespace Sketch.Orleans.Grains;

/// <summary>What a name's grain reports about the name to the list of names.</summary>
internal enum Listing
{
    /// <summary>The name has just been defined.</summary>
    New,

    /// <summary>The name existed before, so it is probably listed already.</summary>
    Known,

    Gone,
}

/// <summary>
/// One part of the list of names, in storage. Rewriting a long list for each new name would take quadratic time, so new names go in a
/// journal of small records, which is folded into the list once that has grown by an eighth. The journal only adds names, so one that
/// survives a crash can at worst list a deleted name, which the next sweep removes.
/// </summary>
internal sealed class ListPart(IServiceProvider services, GrainId id)
{
    private const int ShortList = 64;

    private readonly Record<NameList> _list = new(services, id);

    // The last element is the record to write next, which doesn't exist in storage yet.
    private readonly List<Record<NameList>> _journal = [];

    // The cached names. It is null during a write and after a failure, when storage may hold something else.
    private HashSet<string>? _names;
    private int _folded;

    public async Task<HashSet<string>> LoadAsync() => _names = await ReadAsync();

    public async Task ApplyAsync(Dictionary<string, Listing> changes)
    {
        if (_names is not null && changes.All(change => change.Value == Listing.Known && _names.Contains(change.Key)))
        {
            return;
        }

        HashSet<string> names = await TakeCurrentAsync();
        int removed = changes.Count(change => change.Value == Listing.Gone && names.Remove(change.Key));
        string[] added =
            [.. changes.Keys.Where(name => changes[name] != Listing.Gone && (names.Add(name) || changes[name] == Listing.New))];
        if (removed > 0 || (added is not [] && (names.Count <= ShortList || names.Count - _folded > _folded / 8)))
        {
            await RewriteAsync(names);
        }
        else if (added is not [])
        {
            await _journal[^1].WriteAsync(new(added));
            ExtendJournal();
        }

        _names = names;
    }

    public async Task FoldAsync() => await (_journal.Count > 1 ? RewriteAsync(await TakeCurrentAsync()) : Task.CompletedTask);

    // Takes the names out of the cache, or reads them again if the journal's last records show that another activation or a restore has
    // changed it. The list needs no such check, because its ETag makes a stale write fail.
    private async Task<HashSet<string>> TakeCurrentAsync()
    {
        HashSet<string>? known = _names;
        _names = null;
        bool isCurrent = known is not null
            && await _journal[^1].ReadAsync() is null && (_journal.Count == 1 || await _journal[^2].IsUnchangedAsync());
        return isCurrent ? known! : await ReadAsync();
    }

    // The journal is read before the list, so that no name is missed if another activation folds the journal in between.
    private async Task<HashSet<string>> ReadAsync()
    {
        _names = null;
        _journal.Clear();
        HashSet<string> names = [];
        while (await ExtendJournal().ReadAsync() is NameList entry)
        {
            names.UnionWith(entry.Names);
        }

        string[] folded = (await _list.ReadAsync())?.Names ?? [];
        names.UnionWith(folded);
        _folded = folded.Length;
        return names;
    }

    private async Task RewriteAsync(HashSet<string> names)
    {
        await (names.Count == 0 ? _list.DeleteAsync() : _list.WriteAsync(new([.. names])));
        _folded = names.Count;

        // Delete from the end, because reading stops at the first missing record and a crash must not leave a gap.
        for (; _journal.Count > 1; _journal.RemoveAt(_journal.Count - 1))
        {
            await _journal[^2].DeleteAsync();
        }
    }

    private Record<NameList> ExtendJournal()
    {
        string key = FormattableString.Invariant($"{id.GetIntegerKey()}/{_journal.Count}");
        _journal.Add(new(services, GrainId.Create($"{DirectoryGrain.Type}-journal", key)));
        return _journal[^1];
    }
}
