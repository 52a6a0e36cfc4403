namespace Sketch.Linq.Live;

/// <summary>Tags as a set: their order doesn't matter, and values compare by <see cref="object.Equals(object, object)"/>.</summary>
internal static class TagSet
{
    public static readonly Tag[] Overflow = [new("otel.metric.overflow", true)];

    // Like string.GetHashCode, this differs in each process, but it is several times as fast.
    private static readonly KeyHash Salted = new(TableHash.Salt);

    public static int Hash(ReadOnlySpan<Tag> tags)
    {
        ulong sum = 0;
        foreach (Tag tag in tags)
        {
            // Names are few and fixed, so their length and last char are enough. Values may come from clients, so they get a full hash.
            int name = tag.Key is [.., char last] ? (tag.Key.Length << 16) | last : 0;
            ulong value = tag.Value is string text
                ? Salted.OfBytes(MemoryMarshal.AsBytes(text.AsSpan()))
                : (ulong)(tag.Value?.GetHashCode() ?? 0);
            sum += SplitMix.Hash(value, Salted.Seed + (ulong)name);
        }

        return (int)sum;
    }

    /// <summary>Whether two sets have the same tags in any order. The <paramref name="known"/> set must not repeat a name.</summary>
    public static bool AreSame(ReadOnlySpan<Tag> known, ReadOnlySpan<Tag> tags)
    {
        if (known.Length != tags.Length)
        {
            return false;
        }

        foreach (Tag tag in known)
        {
            int at = IndexOf(tags, tag.Key);
            if (at < 0 || !Equals(tag.Value, tags[at].Value))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Leaves the last tag of each name, as a repeated label would make Prometheus reject the scrape.</summary>
    public static ReadOnlySpan<Tag> WithoutRepeats(ReadOnlySpan<Tag> tags)
    {
        for (int i = tags.Length - 1; i >= 0; i--)
        {
            if (tags[i].Key is null)
            {
                throw new ArgumentException("A tag's name is null. Give each tag a name.", nameof(tags));
            }

            if (IndexOf(tags[(i + 1)..], tags[i].Key) >= 0)
            {
                tags = (Tag[])[.. tags[..i], .. tags[(i + 1)..]];
            }
        }

        return tags;
    }

    private static int IndexOf(ReadOnlySpan<Tag> tags, string name)
    {
        for (int i = 0; i < tags.Length; i++)
        {
            if (tags[i].Key == name)
            {
                return i;
            }
        }

        return -1;
    }
}
