using Sketch.Orleans;
using StackExchange.Redis;

namespace WebService;

/// <summary>One count of today's users for all replicas. Each replica is a silo, and Redis holds the membership and the sketches.</summary>
internal static class Cluster
{
    public static async Task AddClusterAsync(this IServiceCollection services, string redis, int siloPort)
    {
        services.AddSketchCluster(new() { Redis = redis, SiloPort = siloPort, GatewayPort = 0 });
        services.AddSketchPublisher<Visit>("users", new() { Bucket = TimeSpan.FromDays(1), Interval = TimeSpan.FromSeconds(1) })
            .EstimateDistinct(visit => visit.User);
        services.AddHealthChecks().AddSketchCluster();
        await RequireAnswerAsync(redis);
    }

    public static void MapCluster(this WebApplication app, RouteGroupBuilder shop)
    {
        shop.OnVisit(app.Services.GetRequiredService<ISketchPublisher<Visit>>().Add);
        app.MapHealthChecks("/health");
        app.MapGet("/cluster", async (SketchCluster cluster, CancellationToken aborted) =>
        {
            try
            {
                return Results.Ok(new { Users = (await cluster.ReadAsync("users", DateTimeOffset.UtcNow, aborted)).Estimate });
            }
            catch (KeyNotFoundException)
            {
                // No replica has published yet.
                return Results.Ok(new { Users = Sketch.Linq.Estimate.Exact(0) });
            }
            catch (Exception error) when (error is OrleansException or TimeoutException)
            {
                return Results.Problem("The cluster does not answer. See /health.", statusCode: StatusCodes.Status503ServiceUnavailable);
            }
        });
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
