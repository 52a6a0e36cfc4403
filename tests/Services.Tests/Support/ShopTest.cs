namespace Services.Tests.Support;

/// <summary>A folder for the files of a <see cref="Shop"/>, and a day that won't end during the test.</summary>
public abstract class ShopTest : IAsyncLifetime
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("shop-").FullName;

    protected string State => Path.Combine(Folder, "today.bin");

    public Task InitializeAsync()
    {
        TimeSpan left = TimeSpan.FromDays(1) - DateTime.UtcNow.TimeOfDay;
        return left < TimeSpan.FromMinutes(2) ? Task.Delay(left) : Task.CompletedTask;
    }

    public Task DisposeAsync()
    {
        Directory.Delete(Folder, recursive: true);
        return Task.CompletedTask;
    }
}
