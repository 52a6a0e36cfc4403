using System.Buffers.Binary;
using System.Security.Cryptography;
using FluentAssertions;
using MathNet.Numerics.Distributions;
using Sketch.Linq;

namespace Sketch.Testing;

/// <summary>Holds an estimator to its promise over a fixed series of seeds.</summary>
public static class Trials
{
    /// <summary>The chance that a sound estimator fails one statistical check.</summary>
    public const double FalseAlarm = 1e-5;

    /// <summary>The standard errors that a mean may be off by, for about the same chance.</summary>
    public const double Sigmas = 4.5;

    /// <summary>
    /// The most misses that <paramref name="trials"/> tries at a miss rate of <paramref name="delta"/> can plausibly give.
    /// </summary>
    public static int MostMisses(int trials, double delta) =>
        Enumerable.Range(0, trials + 1).First(misses => 1 - Binomial.CDF(delta, trials, misses) <= FalseAlarm);

    public static bool Holds(this Estimate estimate, double truth) => estimate.LowerBound <= truth && truth <= estimate.UpperBound;

    /// <summary>The seed of a trial. Its number would not do: on short keys, nearby seeds only shuffle the same hashes.</summary>
    /// <returns>32 mixed bits above the trial's number, which a cast to int gives back.</returns>
    public static ulong Seed(int trial)
    {
        Span<byte> number = stackalloc byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(number, trial);
        return ((ulong)BinaryPrimitives.ReadUInt32LittleEndian(SHA256.HashData(number)) << 32) | (uint)trial;
    }

    public static T[] Run<T>(int trials, Func<ulong, T> trial) => [.. Enumerable.Range(1, trials).Select(number => trial(Seed(number)))];

    /// <summary>Checks both the relative error and the bounds.</summary>
    public static void ShouldBeCalibrated(this IReadOnlyCollection<Estimate> estimates, double truth, double epsilon, double delta)
    {
        int allowed = MostMisses(estimates.Count, delta);
        allowed.Should().BeLessThan(estimates.Count / 2, "too few trials could never show a fault");
        estimates.Count(e => !(Math.Abs(e.Value - truth) <= epsilon * truth))
            .Should().BeLessThanOrEqualTo(allowed, "the truth is {0}", truth);
        estimates.Count(e => !e.Holds(truth)).Should().BeLessThanOrEqualTo(allowed, "the bounds should hold {0}", truth);
    }
}
