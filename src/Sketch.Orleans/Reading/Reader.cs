using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Sketch.Linq;
using Sketch.Orleans.Grains;
using Sketch.Orleans.State;

namespace Sketch.Orleans.Reading;

/// <summary>Asks all the shards of a name, and adds up their answers.</summary>
internal sealed class Reader
{
    public const int LongestSeries = 20_000;

    private readonly ClusterLink _link;
    private readonly string _name;

    public Reader(ClusterLink link, string name)
    {
        ClusterLink.CheckName(name);
        (_link, _name) = (link, name);
    }

    public async Task<Estimate> AllTimeAsync(CancellationToken token) =>
        (await SumAsync(await FindAsync(token).ConfigureAwait(false), null, token).ConfigureAwait(false)).Read();

    public async Task<WindowEstimate<DateTimeOffset>> WindowAsync(BucketRange range, CancellationToken token)
    {
        Definition definition = await FindAsync(token).ConfigureAwait(false);
        (long first, long last) = range.In(definition.Layout);
        Tally sum = await SumAsync(definition, range with { In = _ => (first, last) }, token).ConfigureAwait(false);
        return new(definition.Layout.StartOf(first), definition.Layout.StartOf(last + 1), sum.Read());
    }

    /// <summary>Reads the sketch of a range, or with no range that of all time.</summary>
    public async Task<byte[]> SketchAsync(BucketRange? range, CancellationToken token) =>
        (await SumAsync(await FindAsync(token).ConfigureAwait(false), range, token).ConfigureAwait(false)).Sketch
            ?? throw new InvalidOperationException($"'{_name}' is an exact count, which has no sketch. Read it with ReadAsync.");

    [SuppressMessage("Usage", "CA2208", Justification = "It names the public method's parameter.")]
    public async Task<IReadOnlyList<WindowEstimate<DateTimeOffset>>> SeriesAsync(BucketRange range, CancellationToken token)
    {
        Definition definition = await FindAsync(token).ConfigureAwait(false);
        Layout layout = definition.Layout;
        (long next, long last) = range.In(layout);
        if (last - next >= LongestSeries)
        {
            throw new ArgumentOutOfRangeException("end", string.Create(
                CultureInfo.InvariantCulture, $"A series has at most {LongestSeries:N0} buckets, and this one has {last - next + 1:N0}."));
        }

        List<WindowEstimate<DateTimeOffset>> series = [];
        while (next <= last)
        {
            SeriesPage[] pages = await AskAsync(definition, shard => shard.ReadSeriesAsync(definition, next, last, _link.Witness()), token)
                .ConfigureAwait(false);
            if (pages.Where(page => page.Buckets is null).Max(page => page.Next) is long readable)
            {
                throw range.Expired(_name, layout.StartOf(readable));
            }

            // As far as every shard has answered, so that only a page of sketches is held at a time.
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
        Definition definition = await FindAsync(token).ConfigureAwait(false);
        return new(_name, definition, await AskAsync(definition, shard => shard.DescribeAsync(definition, _link.Witness()), token)
            .ConfigureAwait(false));
    }

    private async Task<Definition> FindAsync(CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        return await _link.Grains().GetGrain<INameGrain>(_name).FindAsync().WaitAsync(token).ConfigureAwait(false)
            ?? throw NameGrain.Unknown(_name);
    }

    private Task<T[]> AskAsync<T>(Definition definition, Func<IShardGrain, Task<T>> ask, CancellationToken token) =>
        Task.WhenAll(_link.Grains().Shards(_name, definition.Layout).Select(ask)).WaitAsync(token);

    private async Task<Tally> SumAsync(Definition definition, BucketRange? range, CancellationToken token)
    {
        return definition.Nothing().Plus(await AskAsync(
            definition, shard => range is null ? shard.ReadAllTimeAsync(definition, _link.Witness()) : ReadPagesAsync(shard), token)
            .ConfigureAwait(false));

        async Task<Tally> ReadPagesAsync(IShardGrain shard)
        {
            (long first, long last) = range.In(definition.Layout);
            Tally? sum = null;
            for (long? next = first; next is long from;)
            {
                token.ThrowIfCancellationRequested();
                (Tally? page, next) = await shard.ReadBucketsAsync(definition, from, last, _link.Witness()).ConfigureAwait(false);
                sum = page is null ? throw range.Expired(_name, definition.Layout.StartOf(next!.Value)) : sum?.Plus(page) ?? page;
            }

            return sum!;
        }
    }
}
