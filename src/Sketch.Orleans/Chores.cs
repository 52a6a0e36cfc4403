namespace Sketch.Orleans;

/// <summary>Helpers for background work, such as sweeps, that no caller is waiting for.</summary>
internal static class Chores
{
    /// <summary>Deactivates a grain after a chore. Otherwise a sweep would leave the grains of every abandoned name in memory.</summary>
    public static void Leave(this IGrainContext grain) => grain.Deactivate(new(DeactivationReasonCode.ApplicationRequested, "It is done."));

    /// <summary>Does work whose failure must not fail the call that it is part of.</summary>
    public static async Task TryAsync(this ILogger logger, string chore, Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (Exception error)
        {
            logger.Postponed(chore, error.Brief());
        }
    }
}
