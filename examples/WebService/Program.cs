using System.CommandLine;
using System.Net;
using WebService;

Option<int> port = new("--port") { Description = "The HTTP port, on loopback.", DefaultValueFactory = _ => 5080 };
Option<FileInfo> state = new("--state") { Description = "Where today's counts are kept. [default: today-PORT.bin, beside the program]" };
Option<string> redis = new("--redis") { Description = "A Redis connection string. Replicas that share it have one count, at /cluster." };
Option<int?> siloPort = new("--silo-port") { Description = "With --redis, the loopback port for other replicas. [default: PORT + 1000]" };
Option<ulong> seed = new("--seed") { Description = "With --redis, a secret that all replicas share, so that no sprayer can hide." };
foreach (Option option in new Option[] { port, siloPort })
{
    option.Validators.Add(result =>
    {
        if (result.Tokens is [var token] && !(ushort.TryParse(token.Value, out ushort number) && number > 0))
        {
            result.AddError($"{option.Name} must be from 1 to 65535.");
        }
    });
}

var command = new RootCommand("Counts the users of a small shop. Visit /products/7?user=ann, then /today and /metrics.")
{
    port, state, redis, siloPort, seed,
};
command.SetAction(async parsed =>
{
    int http = parsed.GetValue(port);
    string path = parsed.GetValue(state)?.FullName ?? Path.Combine(AppContext.BaseDirectory, $"today-{http}.bin");
    try
    {
        await RunAsync(http, path, parsed.GetValue(redis), parsed.GetValue(siloPort) ?? http + 1000, parsed.GetValue(seed));
        return 0;
    }
    catch (Exception error)
    {
        // Orleans puts stack traces into some messages.
        await Console.Error.WriteLineAsync(error.Message.Split('\n')[0]);
        return 1;
    }
});

// The host handles Ctrl+C, and needs time to save.
return await command.Parse(args).InvokeAsync(new() { ProcessTerminationTimeout = null });

static async Task RunAsync(int port, string statePath, string? redis, int siloPort, ulong seed)
{
    // The tests supply a clock of their own, so that the day doesn't end while they count.
    TimeProvider clock = AppContext.GetData(nameof(TimeProvider)) as TimeProvider ?? TimeProvider.System;
    var cluster = new Cluster(seed, clock);

    // An empty builder reads no settings, so nothing can move the service off loopback.
    WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
    builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port));
    builder.Logging.AddSimpleConsole(console => console.SingleLine = true).SetMinimumLevel(LogLevel.Warning)
        .AddFilter("Microsoft.Hosting.Lifetime", LogLevel.Information)
        .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);
    builder.Services.AddRouting();
    builder.Services.AddUsage(statePath, clock);
    if (redis is not null)
    {
        await cluster.AddToAsync(builder.Services, redis, siloPort);
    }

    await using WebApplication app = builder.Build();
    RouteGroupBuilder shop = app.MapGroup(""), logins = app.MapGroup("");
    shop.MapGet("/", () => "Welcome. Try /products/7?user=ann and /cart?user=bob, then /today and /metrics.\n");
    shop.MapGet("/products/{id:int}", (int id) => $"Product {id}\n");
    shop.MapGet("/cart", () => "Your cart is empty.\n");
    app.MapUsage(shop);
    logins.MapLogins();
    if (redis is not null)
    {
        cluster.Map(app, shop, logins);
    }

    await app.RunAsync();
}
