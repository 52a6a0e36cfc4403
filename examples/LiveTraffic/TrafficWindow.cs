using System.Reactive.Linq;
using Examples.Common;
using Sketch.Linq;
using Sketch.Reactive;

namespace LiveTraffic;

/// <summary>What one window of traffic holds.</summary>
internal sealed record TrafficWindow(
    DateTimeOffset End, Estimate Visitors, Estimate Requests, Estimate F2, string? TopClient, KeyEstimate<string>[] TopPages, long Late)
{
    public const int Pages = 3;

    /// <summary>F2/F1²: the chance that two requests come from one client. It jumps when one client floods.</summary>
    public double Skew => Requests.Value == 0 ? 0 : F2 / (Requests * Requests);

    /// <summary>Whether skew is what one client with a fifth of the requests would cause, in a window busy enough to tell.</summary>
    public bool IsFlood => Skew >= 0.04 && Requests.Value >= 1000;

    public string? Flooder => IsFlood ? TopClient : null;

    /// <summary>One query takes all five measures of each window.</summary>
    public static IObservable<TrafficWindow> Of(IObservable<Hit> hits, TimeSpan size, TimeSpan step, TimeSpan lateness) => hits
        .Rolling(hit => hit.Time, size, step, lateness)
        .Measure(w => w.EstimateDistinct(hit => hit.Client)
            .Zip(w.ApproxCount(), w.EstimateF2(hit => hit.Client))
            .Zip(w.EstimateTopKeys(hit => hit.Client, count: 1), w.Where(hit => hit.Path != "").EstimateTopKeys(hit => hit.Path, Pages)))
        .Select(window =>
        {
            var ((visitors, requests, f2), clients, pages) = window.Value;

            // A page that is not known to have had two requests doesn't stand out.
            KeyEstimate<string>[] top = [.. pages.Where(page => page.Estimate.LowerBound >= 2)];
            string? busiest = clients.Count > 0 ? clients[0].Key : null;
            return new TrafficWindow(window.End, visitors, requests, f2, busiest, top, window.LateItems);
        });

    public override string ToString() =>
        $"{End:u}  visitors {Visitors}  requests {Requests}  skew {Skew:F4}{(Late > 0 ? $"  late {Late:N0}" : "")}"
        + (TopPages.Length > 0 ? $"  pages {string.Join(' ', TopPages.Select(page => Cli.Shorten(page.Key)))}" : "")
        + (Flooder is null ? "" : $"  client {Cli.Shorten(Flooder)}  FLOOD");
}
