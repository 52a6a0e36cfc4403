using System.IO.Hashing;
using System.Text;
using Orleans.Concurrency;

namespace Sketch.Orleans.Grains;

/// <summary>Holds a part of the list of names, because grain storage can't be enumerated.</summary>
[Alias("sketch.directory-grain")]
internal interface IDirectoryGrain : IGrainWithIntegerKey
{
    [Alias("set")]
    Task SetAsync(string name, bool isListed, bool isNew = false);

    [Alias("list")]
    Task<string[]> ListAsync(string prefix);
}

/// <summary>Keeps one part of the list. Changes that arrive during a write share the next write, which saves many writes.</summary>
[GrainType(Type), Reentrant]
[SuppressMessage("Design", "CA1001", Justification = "A semaphore that is only awaited holds nothing to dispose.")]
internal sealed class DirectoryGrain(IGrainContext context, ILogger<SketchCluster> logger) : IDirectoryGrain, IGrainBase
{
    public const string Type = "sketch.directory";

    // A name is stored in the part that its hash modulo this number gives, so the number must never change.
    private const int Parts = 32;

    private readonly ListPart _part = new(context.ActivationServices, context.GrainId);
    private readonly SemaphoreSlim _turn = new(1);
    private Dictionary<string, Listing> _waiting = [];
    private Task _written = Task.CompletedTask;

    public IGrainContext GrainContext => context;

    public static uint PartOf(string name) => Crc32.HashToUInt32(Encoding.UTF8.GetBytes(name)) % Parts;

    public static IDirectoryGrain Of(IGrainFactory grains, string name) => grains.GetGrain<IDirectoryGrain>(PartOf(name));

    public static IEnumerable<IDirectoryGrain> All(IGrainFactory grains) =>
        Enumerable.Range(0, Parts).Select(part => grains.GetGrain<IDirectoryGrain>(part));

    public Task SetAsync(string name, bool isListed, bool isNew = false)
    {
        bool isFirst = _waiting.Count == 0;
        _waiting[name] = !isListed ? Listing.Gone : isNew ? Listing.New : Listing.Known;
        return !isFirst ? _written : _written = InTurnAsync(() => _part.ApplyAsync(Interlocked.Exchange(ref _waiting, [])));
    }

    public async Task<string[]> ListAsync(string prefix)
    {
        string[] names = [];
        await InTurnAsync(async () =>
            names = [.. (await _part.LoadAsync()).Where(name => name.StartsWith(prefix, StringComparison.Ordinal))]);
        return names;
    }

    // Release 1.1 doesn't read the journal, so fold it into the list in case an older silo activates this grain next.
    public Task OnDeactivateAsync(DeactivationReason reason, CancellationToken token) =>
        logger.TryAsync("fold the journal of names", () => InTurnAsync(_part.FoldAsync));

    private async Task InTurnAsync(Func<Task> work)
    {
        await _turn.WaitAsync();
        try
        {
            await work();
        }
        finally
        {
            _turn.Release();
        }
    }
}
