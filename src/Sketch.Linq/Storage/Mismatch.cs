namespace Sketch.Linq.Storage;

/// <summary>Creates the errors for sketches that can't be combined. Each describes both sketches, and says what to change.</summary>
internal static class Mismatch
{
    public static ArgumentException OfSeeds(uint ours, uint theirs) =>
        Of(Fingerprints.DescribeSeed(ours), Fingerprints.DescribeSeed(theirs), "Build both with the same Seed.");

    public static ArgumentException OfKeys(string ours, string theirs) =>
        Of(ours, theirs, "Build both with the same key type and the same Keys.");

    public static void RequireSame(F2Plan ours, F2Plan theirs)
    {
        if (ours != theirs)
        {
            throw Of(Describe(ours), Describe(theirs), "Build both with the same epsilon and delta.");
        }

        static string Describe(F2Plan plan) => FormattableString.Invariant(
            $"{plan.Rows} rows of {plan.Width} counters (epsilon {plan.Accuracy.Epsilon}, delta {plan.Accuracy.Delta})");
    }

    [SuppressMessage("Usage", "CA2208", Justification = "It names the public method's parameter.")]
    public static ArgumentException Of(string ours, string theirs, string fix) =>
        new($"The sketches can't be combined: this one has {ours}, and the other has {theirs}. {fix}", "other");
}
