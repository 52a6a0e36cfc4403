using System.Diagnostics.Metrics;
using OpenTelemetry.Metrics;
using Sketch.Linq;

namespace WebService;

/// <summary>The part to copy: active users per route for Prometheus, and today's users and top clients as JSON.</summary>
internal static class Usage
{
    public static void AddUsage(this IServiceCollection services, string statePath, TimeProvider clock)
    {
        services.AddOpenTelemetry().WithMetrics(metrics => metrics.AddMeter("Shop").AddPrometheusExporter());
        var w = new MeasureBuilder<Visit>();
        var today = w.EstimateDistinct(v => v.User).Zip(w.EstimateTopKeys(v => v.Client, count: 10), (users, top) => new Today(users, top))
            .ToLive(TimeWindows.Days(TimeZoneInfo.Utc), clock);
        services.AddSingleton(today).AddHostedService(
            provider => new StateFile<Visit, Today>(today, statePath, provider.GetRequiredService<ILogger<Today>>()));
    }

    public static void MapUsage(this WebApplication app, RouteGroupBuilder shop)
    {
        Meter meter = app.Services.GetRequiredService<IMeterFactory>().Create("Shop");
        var active = meter.CreateDistinctGauge<string>("shop.active_users", TimeSpan.FromMinutes(5), "{user}");
        var today = app.Services.GetRequiredService<LiveMeasure<Visit, Today>>();
        shop.OnVisit(today.Add);
        shop.OnVisit(visit => active.Record(visit.User, new KeyValuePair<string, object?>("route", visit.Route)));
        app.MapGet("/today", () => today.Read().Value);
        app.MapPrometheusScrapingEndpoint();
    }
}

internal sealed record Today(Estimate Users, IReadOnlyList<KeyEstimate<string>> TopClients);
