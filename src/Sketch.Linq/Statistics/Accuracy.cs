namespace Sketch.Linq.Statistics;

/// <summary>A validated accuracy: the relative error exceeds <see cref="Epsilon"/> with probability at most <see cref="Delta"/>.</summary>
internal readonly record struct Accuracy
{
    public Accuracy(double epsilon, double delta)
    {
        Epsilon = RequireFraction(epsilon, nameof(epsilon), "the relative error", "0.01 for ±1%");
        Delta = CheckDelta(delta);
    }

    public double Epsilon { get; }

    public double Delta { get; }

    public double Confidence => ConfidenceAt(Delta);

    /// <summary>Returns 1 - delta, but always less than 1, because a confidence of 1 is reserved for bounds that are certain.</summary>
    public static double ConfidenceAt(double delta) => Math.Min(1 - delta, 0.9999999999999999);

    public static bool IsFraction(double value) => value is > 0 and < 1;

    public static double CheckDelta(double delta) =>
        RequireFraction(delta, nameof(delta), "the chance of a miss", "0.01 for 99% confidence");

    /// <summary>An estimate whose bounds include every true value of which <paramref name="value"/> is within epsilon.</summary>
    public Estimate Around(double value) => new(value, value / (1 + Epsilon), value / (1 - Epsilon), Confidence);

    public override string ToString() => FormattableString.Invariant($"epsilon {Epsilon} and delta {Delta}");

    private static double RequireFraction(double value, string name, string meaning, string example) =>
        IsFraction(value) ? value : throw new ArgumentOutOfRangeException(
            name, value, $"{name} is {meaning}, and must be above 0 and below 1. For example, pass {example}.");
}
