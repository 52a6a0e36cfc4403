namespace Services.Tests.Support;

/// <summary>A folder for the files of a <see cref="Shop"/>, and a day that won't end during the test.</summary>
public abstract class ShopTest : IAsyncLifetime
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("shop-").FullName;

    protected string State => Path.Combine(Folder, "today.bin");

    public Task InitializeAsync()
    {
        // Just before midnight, the shops start in the next day. A silo tolerates a clock that is five minutes from Redis's.
        TimeSpan left = TimeSpan.FromDays(1) - DateTime.UtcNow.TimeOfDay;
        StartupHook.ShiftClocks(left < TimeSpan.FromMinutes(2) ? left : null);
        return Task.CompletedTask;
    }

    public Task DisposeAsync()
    {
        StartupHook.ShiftClocks(null);
        Directory.Delete(Folder, recursive: true);
        return Task.CompletedTask;
    }
}
