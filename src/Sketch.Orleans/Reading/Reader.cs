namespace Sketch.Orleans.Reading;

/// <summary>Asks all the shards of a name, and adds up their answers.</summary>
internal sealed class Reader(ClusterLink link, string name)
{
    private const int LongestSeries = 20_000;

    private readonly string _name = ClusterLink.CheckName(name);

    [SuppressMessage("Usage", "CA2208", Justification = "It names the public methods' parameter.")]
    public static void RequireShortSeries(long length, string what)
    {
        if (length > LongestSeries)
        {
            throw new ArgumentOutOfRangeException("end", string.Create(
                CultureInfo.InvariantCulture, $"A series has at most {LongestSeries:N0} {what}, and this one has {length:N0}."));
        }
    }

    public Task<Estimate> AllTimeAsync(CancellationToken token) => AllTimeAsync(Lens.OfEstimate, token);

    public async Task<T> AllTimeAsync<T>(Lens<T> lens, CancellationToken token)
    {
        Definition definition = await FindAsync(lens, token).ConfigureAwait(false);
        return definition.DropsAllTime
            ? throw new InvalidOperationException($"'{_name}' is published with KeepsAllTime = false. Read a range of time.")
            : await SumAsync(lens, definition, ReadPageAsync, first: 0, token).ConfigureAwait(false);

        async Task<Page> ReadPageAsync(IShardGrain shard, long volume) => definition.HoldsSummaries()
            ? await shard.ReadVolumeAsync(definition, volume, link.Witness()).ConfigureAwait(false)
            : new(await shard.ReadAllTimeAsync(definition, link.Witness()).ConfigureAwait(false), null);
    }

    public async Task<WindowEstimate<DateTimeOffset>> WindowAsync(BucketRange range, CancellationToken token) =>
        AsEstimate(await WindowAsync(Lens.OfEstimate, range, token).ConfigureAwait(false));

    public async Task<WindowResult<DateTimeOffset, T>> WindowAsync<T>(Lens<T> lens, BucketRange range, CancellationToken token) =>
        await WindowAsync(lens, await FindAsync(lens, token).ConfigureAwait(false), range, token).ConfigureAwait(false);

    /// <summary>Reads the sketch of a range, or with no range that of all time.</summary>
    public async Task<byte[]> SketchAsync(BucketRange? range, CancellationToken token)
    {
        Lens<byte[]> lens = Lens.OfSum(sum => sum.Sketch
            ?? throw new InvalidOperationException($"'{_name}' is an exact count, which has no sketch. Read it with ReadAsync."));
        return range is null
            ? await AllTimeAsync(lens, token).ConfigureAwait(false)
            : (await WindowAsync(lens, range, token).ConfigureAwait(false)).Value;
    }

    public async Task<IReadOnlyList<WindowEstimate<DateTimeOffset>>> SeriesAsync(CalendarRanges windows, CancellationToken token) =>
        [.. (await SeriesAsync(Lens.OfEstimate, windows, token).ConfigureAwait(false)).Select(AsEstimate)];

    public async Task<IReadOnlyList<WindowResult<DateTimeOffset, T>>> SeriesAsync<T>(
        Lens<T> lens, CalendarRanges windows, CancellationToken token)
    {
        Definition definition = await FindAsync(lens, token).ConfigureAwait(false);
        windows.RequireWholeBuckets(_name, definition.Layout, nameof(windows));
        List<WindowResult<DateTimeOffset, T>> series = [];
        foreach ((DateTimeOffset start, DateTimeOffset end) in windows.Windows)
        {
            WindowResult<DateTimeOffset, T> window =
                await WindowAsync(lens, definition, BucketRange.Between(start, end), token).ConfigureAwait(false);
            series.Add(window with { Start = start, End = end });
        }

        return series;
    }

    public async Task<IReadOnlyList<WindowEstimate<DateTimeOffset>>> SeriesAsync(BucketRange range, CancellationToken token)
    {
        Definition definition = await FindAsync(Lens.OfEstimate, token).ConfigureAwait(false);
        Layout layout = definition.Layout;
        (long next, long last) = range.In(layout);
        RequireShortSeries(last - next + 1, "buckets");
        List<WindowEstimate<DateTimeOffset>> series = [];
        while (next <= last)
        {
            SeriesPage[] pages = await AskAsync(definition, shard => shard.ReadSeriesAsync(definition, next, last, link.Witness()), token)
                .ConfigureAwait(false);
            if (pages.Where(page => page.Buckets is null).Max(page => page.Next) is long readable)
            {
                throw range.Expired(_name, layout.StartOf(readable));
            }

            // Go only as far as every shard has answered, so that just one page of sketches from each shard is held at a time.
            for (long end = pages.Min(page => page.Next) ?? last + 1; next < end; next++)
            {
                Tally[] parts = [.. pages.Select(page => page.Buckets!.GetValueOrDefault(next)).OfType<Tally>()];
                series.Add(new(layout.StartOf(next), layout.StartOf(next + 1), parts is [] ? Estimate.Exact(0) : Tally.Sum(parts).Read()));
            }
        }

        return series;
    }

    public async Task<NameDescription> DescribeAsync(CancellationToken token)
    {
        Definition definition = await FindAsync(summaries: false, token).ConfigureAwait(false);
        return new(_name, definition, await AskAsync(definition, shard => shard.DescribeAsync(definition, link.Witness()), token)
            .ConfigureAwait(false));
    }

    private static WindowEstimate<DateTimeOffset> AsEstimate(WindowResult<DateTimeOffset, Estimate> window) =>
        new(window.Start, window.End, window.Value);

    private async Task<Definition> FindAsync(bool summaries, CancellationToken token) =>
        await link.CallAsync(grains => grains.GetGrain<INameGrain>(_name).FindAsync(), token, summaries).ConfigureAwait(false)
            ?? throw NameGrain.Unknown(_name);

    private async Task<Definition> FindAsync<T>(Lens<T> lens, CancellationToken token)
    {
        Definition definition = await FindAsync(summaries: lens.Kind is not null, token).ConfigureAwait(false);
        lens.Require(_name, definition);
        if (lens.Kind is not null)
        {
            // This host may be the only silo, and lack the measure if it has not published since it started. It needs it to merge buckets.
            link.Measures.Add(lens.Kind);
        }

        return definition;
    }

    private Task<T[]> AskAsync<T>(Definition definition, Func<IShardGrain, Task<T>> ask, CancellationToken token) =>
        Task.WhenAll(link.Grains().Shards(_name, definition.Layout).Select(ask)).WaitAsync(token);

    private async Task<WindowResult<DateTimeOffset, T>> WindowAsync<T>(
        Lens<T> lens, Definition definition, BucketRange range, CancellationToken token)
    {
        Layout layout = definition.Layout;
        (long first, long last) = range.In(layout);
        T value = await SumAsync(lens, definition, ReadPageAsync, first, token).ConfigureAwait(false);
        return new(layout.StartOf(first), layout.StartOf(last + 1), value) { IsPartial = layout.BucketOf(link.Clock.GetUtcNow()) <= last };

        async Task<Page> ReadPageAsync(IShardGrain shard, long from)
        {
            Page page = await shard.ReadBucketsAsync(definition, from, last, link.Witness()).ConfigureAwait(false);
            return page.Tally is null ? throw range.Expired(_name, layout.StartOf(page.Next!.Value)) : page;
        }
    }

    private async Task<T> SumAsync<T>(
        Lens<T> lens, Definition definition, Func<IShardGrain, long, Task<Page>> readPage, long first, CancellationToken token)
    {
        return lens.Read(definition, (await AskAsync(definition, ReadPagesAsync, token).ConfigureAwait(false)).SelectMany(pages => pages));

        async Task<List<Tally>> ReadPagesAsync(IShardGrain shard)
        {
            List<Tally> pages = [];
            for (long? next = first; next is long from;)
            {
                token.ThrowIfCancellationRequested();
                (Tally? page, next) = await readPage(shard, from).ConfigureAwait(false);
                pages.Add(page!);
            }

            return pages;
        }
    }
}
