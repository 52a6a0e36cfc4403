using Sketch.Linq;
using Sketch.Orleans;
using StackExchange.Redis;

namespace WebService;

/// <summary>Users, top clients and sprayers of all replicas. Each is a silo, and Redis holds the membership and the sketches.</summary>
internal sealed class Cluster(ulong seed, TimeProvider clock)
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Recent = TimeSpan.FromMinutes(10);

    private readonly Measure<Visit, IReadOnlyList<KeyEstimate<string>>> _clients =
        new MeasureBuilder<Visit>().EstimateTopKeys(visit => visit.Client, count: 10);

    private readonly Measure<Visit, IReadOnlyList<KeyEstimate<string>>> _sprayers = new MeasureBuilder<Visit>()
        .EstimateTopGroups(login => login.Client, login => login.User, count: 10, samples: 16_384, options: new() { Seed = seed });

    public async Task AddToAsync(IServiceCollection services, string redis, int siloPort)
    {
        PublishOptions daily = new() { Bucket = TimeSpan.FromDays(1), Interval = Second };
        PublishOptions brief = new() { Bucket = Recent, Retention = 2 * Recent, Interval = Second, KeepsAllTime = false };
        services.AddSketchCluster(new() { Redis = redis, SiloPort = siloPort, GatewayPort = 0, TimeProvider = clock });
        services.AddSketchPublisher<Visit>("users", daily).EstimateDistinct(visit => visit.User);
        services.AddSketchPublisher<Visit>("clients", daily).Measure(_ => _clients);
        services.AddSketchPublisher<Visit>("logins", brief).Measure(_ => _sprayers);
        services.AddHealthChecks().AddSketchCluster();
        await RequireAnswerAsync(redis);
    }

    public void Map(WebApplication app, RouteGroupBuilder shop, RouteGroupBuilder logins)
    {
        shop.OnVisit(Publisher("users").Add);
        shop.OnVisit(Publisher("clients").Add);
        logins.OnVisit(Publisher("logins").Add);
        app.MapHealthChecks("/health");
        app.MapGet("/cluster", async (SketchCluster cluster, CancellationToken aborted) =>
        {
            DateTimeOffset now = clock.GetUtcNow(), next = now.AddTicks(1);
            try
            {
                return Results.Ok(new
                {
                    Users = (await cluster.ReadAsync("users", now, aborted)).Estimate,
                    TopClients = (await cluster.ReadAsync("clients", _clients, now, next, aborted)).Value,
                    Sprayers = (await cluster.ReadAsync("logins", _sprayers, now - Recent, next, aborted)).Value,
                });
            }
            catch (KeyNotFoundException)
            {
                // No replica has published yet.
                return Results.Ok(new { Users = Estimate.Exact(0), TopClients = Array.Empty<object>(), Sprayers = Array.Empty<object>() });
            }
            catch (Exception error) when (error is OrleansException or TimeoutException or NotSupportedException or ArgumentException)
            {
                return Results.Problem("The cluster does not answer. See /health.", statusCode: StatusCodes.Status503ServiceUnavailable);
            }
        });

        ISketchPublisher<Visit> Publisher(string name) => app.Services.GetRequiredKeyedService<ISketchPublisher<Visit>>(name);
    }

    // Orleans would report a typing mistake in a page of stack traces.
    private static async Task RequireAnswerAsync(string redis)
    {
        try
        {
            await using ConnectionMultiplexer connection = await ConnectionMultiplexer.ConnectAsync(redis);
        }
        catch (RedisException error)
        {
            string servers = string.Join(", ", ConfigurationOptions.Parse(redis).EndPoints);
            throw new IOException($"Redis does not answer at {servers}. Start it, or correct --redis.", error);
        }
    }
}
