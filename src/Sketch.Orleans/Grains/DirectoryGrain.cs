using System.IO.Hashing;
using System.Text;
using Sketch.Orleans.State;

namespace Sketch.Orleans.Grains;

/// <summary>Holds a part of the list of names, because grain storage can't be enumerated.</summary>
[Alias("sketch.directory-grain")]
internal interface IDirectoryGrain : IGrainWithIntegerKey
{
    [Alias("set")]
    Task SetAsync(string name, bool isListed);

    [Alias("list")]
    Task<string[]> ListAsync(string prefix);
}

[GrainType(Type)]
internal sealed class DirectoryGrain(IGrainContext context) : IDirectoryGrain
{
    public const string Type = "sketch.directory";

    // A new name rewrites its part. Stored names are found by this number, so it never changes.
    private const int Parts = 32;

    private readonly Record<NameList> _record = new(context.ActivationServices, context.GrainId);

    public static IDirectoryGrain Of(IGrainFactory grains, string name) =>
        grains.GetGrain<IDirectoryGrain>(Crc32.HashToUInt32(Encoding.UTF8.GetBytes(name)) % Parts);

    public static IEnumerable<IDirectoryGrain> All(IGrainFactory grains) =>
        Enumerable.Range(0, Parts).Select(part => grains.GetGrain<IDirectoryGrain>(part));

    public async Task SetAsync(string name, bool isListed)
    {
        string[] names = await ListAsync("");
        if (names.Contains(name) != isListed)
        {
            string[] next = isListed ? [.. names, name] : [.. names.Where(other => other != name)];
            await (next is [] ? _record.DeleteAsync() : _record.WriteAsync(new(next)));
        }
    }

    public async Task<string[]> ListAsync(string prefix) =>
        [.. ((await _record.ReadAsync())?.Names ?? []).Where(name => name.StartsWith(prefix, StringComparison.Ordinal))];
}
