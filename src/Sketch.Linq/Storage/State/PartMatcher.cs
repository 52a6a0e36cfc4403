namespace Sketch.Linq.Storage;

/// <summary>
/// Pairs the stored parts with those of the measure that loads them, and refuses where a state could be lost or go to the wrong part.
/// A part's own name is the last of its path. In the comments, "totals/n" is a part named n within a zip that is named totals.
/// </summary>
/// <param name="allStored">The outermost parts in the bytes.</param>
/// <param name="allOurs">The outermost parts of the measure.</param>
/// <param name="refusal">Creates the exception to throw, given a sentence on the cause.</param>
internal sealed class PartMatcher(PartNode[] allStored, PartNode[] allOurs, Func<string, InvalidDataException> refusal)
{
    private const string Afresh = "To start a part afresh, give it a new name. ";
    private const string OneChange = "Make one change in each run: add names, move a part, drop one or add one. ";

    private readonly Dictionary<PartNode, string?> _unsharedNames = [];
    private bool _mayMistakeUnnamed;

    /// <summary>Sets the <see cref="PartNode.Partner"/> of every part that is on both sides.</summary>
    public void Match()
    {
        Match(allStored, allOurs);
        PartNode[] added = [.. PartNode.All(allOurs).Where(part => part is { Partner: null, Path: not [] })];
        foreach (PartNode gone in PartNode.All(allStored).Where(part => part is { Partner: null, Path: not [] }))
        {
            if (Array.Find(added, part => MayBeSame(gone, part)) is PartNode part)
            {
                throw gone.Container?.Partner == part.Container && (gone.Container is null) == (part.Container is null)
                    ? InDoubt(gone, part)
                    : refusal(
                        $"The {part} was stored as the {gone}, and a state can't move into or out of a PerKey or a key sample. " +
                        $"Put the part back where it was. {Afresh}");
            }
        }

        // This check comes last, because the errors above are more helpful: they name the part.
        if (_mayMistakeUnnamed)
        {
            throw Unclear();
        }
    }

    // Counts how many of the names, from the first on, occur in the path in the same order.
    private static int CountWithin(string[] names, IEnumerable<string> path) =>
        path.Aggregate(0, (found, name) => found < names.Length && names[found] == name ? found + 1 : found);

    // Whether the parts are still in their stored order, and their paths differ only by added names.
    private static bool IsInPlace(PartNode[] stored, PartNode[] ours)
    {
        return stored.Length == ours.Length && stored.Zip(ours).All(pair =>
            CountWithin(pair.First.Path, pair.Second.Path) == pair.First.Path.Length && KeepsOwnName(pair.First.Path, pair.Second.Path));

        // Where n and totals have become totals/n and totals/sum, the name totals has passed from a part to a zip, and sum is another part.
        bool KeepsOwnName(string[] before, string[] after) => before is [] || before[^1] == after[^1]
            || PlacesUnder(before, stored).SequenceEqual(PlacesUnder(after[..(Array.LastIndexOf(after, before[^1]) + 1)], ours));

        static IEnumerable<int> PlacesUnder(string[] names, PartNode[] parts) =>
            parts.Where(part => part.Path.Take(names.Length).SequenceEqual(names)).Select(part => part.Place);
    }

    // Whether the two paths share an ending, such as "n" or "totals/n", that no other path on either side has.
    private static bool HaveUniqueEnding(PartNode gone, PartNode added, PartNode[] stored, PartNode[] ours)
    {
        int length = Enumerable.Reverse(gone.Path).Zip(Enumerable.Reverse(added.Path)).TakeWhile(pair => pair.First == pair.Second).Count();
        return length > 0 && IsAlone(gone, stored) && IsAlone(added, ours);

        bool IsAlone(PartNode one, PartNode[] parts) =>
            parts.All(part => part.Key == one.Key || !part.Path.TakeLast(length).SequenceEqual(one.Path.TakeLast(length)));
    }

    private void Match(PartNode[] stored, PartNode[] ours)
    {
        ILookup<string, PartNode> theirs = stored.ToLookup(part => part.Key);
        ILookup<string, PartNode> mine = ours.ToLookup(part => part.Key);
        if (IsInPlace(stored, ours))
        {
            // From n and paid/n to paid/n and eu/paid/n, both may have gained a name, or paid/n may have moved to the front.
            if (Array.Find(ours, part => part.Path is not [] && part.Key != stored[part.Place].Key
                && theirs[part.Key].Any(other => ours[other.Place].Key != part.Key)) is PartNode doubtful)
            {
                throw InDoubt(stored[doubtful.Place], doubtful);
            }

            Pair(stored, ours);
            return;
        }

        foreach (IGrouping<string, PartNode> path in theirs.Where(path => mine.Contains(path.Key)))
        {
            Pair([.. path], [.. mine[path.Key]]);
        }

        // What is left may have moved into, out of or between named zips.
        foreach (PartNode gone in stored.Where(part => part is { Partner: null, Path: not [] }))
        {
            if (Array.Find(ours, part => part is { Partner: null, Path: not [] }
                && MayBeSame(gone, part) && HaveUniqueEnding(gone, part, stored, ours)) is PartNode moved)
            {
                Pair([.. theirs[gone.Key]], [.. mine[moved.Key]]);
            }
        }

        // Where one part goes as another comes, and either has no name, they may be the same.
        _mayMistakeUnnamed |= stored.Any(part => part.Partner is null) && ours.Any(part => part.Partner is null)
            && stored.Concat(ours).Any(part => part is { Partner: null, Path: [] });
    }

    // Pairs parts that nothing but their order tells apart.
    private void Pair(PartNode[] stored, PartNode[] ours)
    {
        if (stored.Length != ours.Length)
        {
            throw Unclear();
        }

        foreach ((PartNode from, PartNode to) in stored.Zip(ours))
        {
            if (from.Kind != to.Kind || (from.Inner is []) != (to.Inner is []))
            {
                throw refusal($"The {to} was stored as \"{StoredText.Quote(from.Kind)}\". {Afresh}");
            }

            from.Partner = to;
            to.Partner = from;
            Match(from.Inner, to.Inner);
        }
    }

    // Two named parts may be the same if their own names match, or if their kinds match and one's own name is in the other's path.
    private bool MayBeSame(PartNode gone, PartNode added) =>
        (gone.Path[^1] == added.Path[^1]
            || (gone.Kind == added.Kind && (gone.Path.Contains(added.Path[^1]) || added.Path.Contains(gone.Path[^1]))))
        && !IsRenamed(gone, added);

    // From v1/n to v2/n, where v1 has gone and v2 is new, the user has given the zip a new name so that all its parts start afresh.
    private bool IsRenamed(PartNode gone, PartNode added) =>
        UnsharedName(gone, allOurs) is string old && !added.FullPath.Contains(old)
        && UnsharedName(added, allStored) is string fresh && !gone.FullPath.Contains(fresh);

    // The first name in a part's full path at which the other side stops matching: v1 for v1/n, if the other side has only v2/n.
    private string? UnsharedName(PartNode part, PartNode[] otherSide)
    {
        if (!_unsharedNames.TryGetValue(part, out string? name))
        {
            string[] names = [.. part.FullPath];
            name = names.ElementAtOrDefault(PartNode.All(otherSide).Max(other => CountWithin(names, other.FullPath)));
            _unsharedNames.Add(part, name);
        }

        return name;
    }

    private InvalidDataException InDoubt(PartNode stored, PartNode ours) =>
        refusal($"The names don't show whether the {ours} is the stored {stored}. {OneChange}{Afresh}");

    private InvalidDataException Unclear() => refusal(
        "Parts without a name of their own can't be told apart once others come or go. " +
        "First run the unchanged query with every part Named, and store it again. ");
}
