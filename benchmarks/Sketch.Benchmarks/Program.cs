using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using Perfolizer.Horology;
using Sketch.Benchmarks;

if (args is ["results"])
{
    ResultTables.Print();
    return;
}

Job job = Jobs.Repeated.WithIterationTime(TimeInterval.FromMilliseconds(150)).AsDefault();
IConfig config = DefaultConfig.Instance
    .AddJob(job)
    .AddColumn(StatisticColumn.Min)
    .AddDiagnoser(new MemoryDiagnoser(new MemoryDiagnoserConfig(displayGenColumns: false)))
    .AddLogicalGroupRules(BenchmarkLogicalGroupRule.ByCategory)
    .WithBuildTimeout(TimeSpan.FromMinutes(10));

BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args, config);
