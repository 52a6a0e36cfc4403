using System.Globalization;
using System.Runtime.Loader;

/// <summary>
/// Shifts the clock of every <see cref="Shop"/> that is started afterwards. The runtime calls <see cref="Initialize"/> in the shop's
/// process before its Main, and requires this type to have this name and no namespace.
/// </summary>
internal static class StartupHook
{
    private const string Variable = "SHOP_TEST_CLOCK_SHIFT";

    /// <summary>Sets the shift for processes that inherit this one's environment. With none, they keep the system's clock.</summary>
    public static void ShiftClocks(TimeSpan? shift)
    {
        Environment.SetEnvironmentVariable(Variable, shift?.ToString());
        Environment.SetEnvironmentVariable("DOTNET_STARTUP_HOOKS", shift is null ? null : typeof(StartupHook).Assembly.Location);
    }

    public static void Initialize()
    {
        var shift = TimeSpan.Parse(Environment.GetEnvironmentVariable(Variable)!, CultureInfo.InvariantCulture);
        AppContext.SetData(nameof(TimeProvider), new ShiftedClock(shift));

        // Orleans reads the attributes of every loaded assembly. This one's are xunit's, which the shop's own dependencies don't list.
        AssemblyLoadContext.Default.Resolving += (context, name) =>
            Path.Combine(AppContext.BaseDirectory, $"{name.Name}.dll") is var path && File.Exists(path)
                ? context.LoadFromAssemblyPath(path)
                : null;
    }

    private sealed class ShiftedClock(TimeSpan shift) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + shift;
    }
}
